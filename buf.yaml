version: v2
modules:
  - path: proto
    lint:
      use:
        - STANDARD
        - COMMENTS
      except:
        # Cosmos names its services Msg and Query, and a Msg service takes MsgX and returns MsgXResponse.
        - SERVICE_SUFFIX
        - RPC_REQUEST_STANDARD_NAME
        - RPC_RESPONSE_STANDARD_NAME
    breaking:
      use:
        - FILE
  # Imported files, which scripts/proto-deps.sh copies from the Go module cache.
  - path: .proto-deps
    lint:
      ignore:
        - .proto-deps
    breaking:
      ignore:
        - .proto-deps
