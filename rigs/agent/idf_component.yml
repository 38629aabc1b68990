version: "0.1.0"
description: Lets meshcert drive a mesh protocol stack in a test build.
files:
  exclude:
    - "test/**/*"
    - "zephyr/**/*"
