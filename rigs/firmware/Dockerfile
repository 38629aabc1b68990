# Build it from the Makefile's output folder, which holds a copy of this file beside the program.
FROM scratch
COPY amp-node /amp-node
EXPOSE 4700/udp
ENTRYPOINT ["/amp-node"]
CMD ["--udp", "0.0.0.0:4700"]
