version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: src/gen
    strategy: all
    opt:
      - forceLong=bigint
      - importSuffix=.js
      - outputJsonMethods=false
inputs:
  - directory: ../..
    paths:
      - ../../proto/clobchain
