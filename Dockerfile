# Untested: this file has never been built.
#
#   docker build -t clobchain .
#   docker run --rm -it -v clobchain:/home/clob clobchain init NAME --chain-id ID
#   docker run -v clobchain:/home/clob -p 26656:26656 clobchain start
FROM golang:1.26-bookworm AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN make build

FROM debian:bookworm-slim
# The price feed needs the certificates.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates && rm -rf /var/lib/apt/lists/* \
    && useradd --create-home clob
COPY --from=build /src/build/appd /usr/local/bin/appd
USER clob
VOLUME /home/clob
EXPOSE 26656
ENTRYPOINT ["appd"]
CMD ["start"]
