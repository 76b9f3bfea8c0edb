"""The reproduction of the paper. It is not part of the installed package."""
