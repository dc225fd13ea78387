# The packages alone, which is what the devcontainer uses.
FROM debian:12 AS packages
COPY ci/setup /tmp/setup
RUN /tmp/setup program tests python costs

# Those, with the program and the library installed, for your own studies and projects.
FROM packages
COPY . /usr/src/shortpulse
RUN cd /usr/src/shortpulse && cmake -B build -DSHORTPULSE_TESTS=OFF \
    && cmake --build build --parallel "$(ci/jobs)" && cmake --install build && rm -r build
WORKDIR /work
