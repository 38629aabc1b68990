name: meshcert-agent
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
