"""The plots in the reports: data in, axes out."""
