# From the root of the checkout: docker build -f deploy/Dockerfile -t detent:0.1.0 .

# The jars hold the native code of every architecture, so one build serves all of them.
FROM --platform=$BUILDPLATFORM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dquick -Dmaven.test.skip=true -pl cli -am package

# Ubuntu has glibc and the libstdc++ that RocksDB links to; the JRE's Alpine image has neither.
FROM eclipse-temurin:17-jre-noble
RUN useradd --uid 10001 --user-group --no-create-home detent \
    && install -d -o detent -g detent /var/lib/detent
COPY --from=build /src/cli/target/detent /opt/detent
ENV PATH=/opt/detent/bin:$PATH
# The root can be read-only. RocksDB unpacks its library here, and the compressors theirs in /tmp,
# so both must be writable and not mounted noexec.
ENV DETENT_DATA_DIR=/var/lib/detent
# glibc otherwise keeps eight arenas for each core of the node, and RocksDB's freed memory stays in them.
ENV MALLOC_ARENA_MAX=2
# A number, so that Kubernetes can check runAsNonRoot.
USER 10001:10001
WORKDIR /var/lib/detent
EXPOSE 8080 8081
ENTRYPOINT ["/opt/detent/bin/detent"]
CMD ["--help"]
