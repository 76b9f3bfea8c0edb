"""What all experiments share: the cases, and how runs are collected and saved."""
