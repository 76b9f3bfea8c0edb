# conda env create -f environment.yml && conda activate fsea
name: fsea
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
