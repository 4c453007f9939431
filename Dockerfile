# docker build -t wavemend:0.1.0 .
# docker build -t wavemend-cuda:0.1.0 --build-arg FLAVOUR=cuda .
ARG FLAVOUR=cpu
# Both bases must be Ubuntu, whose archive has .NET.
ARG CPU_BASE=ubuntu:24.04
ARG CUDA_BASE=nvidia/cuda:12.6.3-base-ubuntu24.04

FROM ${CPU_BASE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props ./
COPY src src
RUN dotnet publish src/Cli -c Release --use-current-runtime --no-self-contained -p:RunAnalyzers=false -o /opt/wavemend

FROM ${CPU_BASE} AS cpu

# The kernels are compiled at run time and need only the driver, which this base asks the container runtime to mount.
FROM ${CUDA_BASE} AS cuda

FROM ${FLAVOUR}
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates aspnetcore-runtime-10.0 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1654 --user-group --home-dir /tmp wavemend \
    && install -d -o wavemend -g wavemend /var/lib/wavemend
COPY --from=build /opt/wavemend /opt/wavemend
COPY LICENSE /opt/wavemend/
ENV PATH=/opt/wavemend:$PATH
# A number, so that Kubernetes can tell that it is not root.
USER 1654
ENTRYPOINT ["wavemend"]
