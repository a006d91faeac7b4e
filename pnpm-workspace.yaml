packages:
  - packages/*
  - apps/*
  - scripts

verifyDepsBeforeRun: install

# The testkit imports openflow, whose own tests use the testkit.
ignoreWorkspaceCycles: true

# These work without their install scripts.
allowBuilds:
  esbuild: false
  protobufjs: false
