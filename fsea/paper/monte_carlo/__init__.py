"""Section V: FSEA under breakdowns and random cycle times, as MC1, MC2 and MC12."""
