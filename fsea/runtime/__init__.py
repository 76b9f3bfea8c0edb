"""What every part stands on: compiling, workers, Ctrl-C and safe writing. No fleet sizing here."""
