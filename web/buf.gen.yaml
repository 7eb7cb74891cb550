version: v2
clean: true
plugins:
  - local: protoc-gen-ts_proto
    out: src/gen
    strategy: all
    opt:
      - env=browser
      - forceLong=bigint
      - outputJsonMethods=from-only
      - outputEncodeMethods=encode-only
      - outputServices=none
      - unrecognizedEnum=true
      - useDate=false
inputs:
  - directory: ..
    paths:
      - ../proto/clobchain
      - ../.proto-deps/cosmos/tx/v1beta1/tx.proto
      - ../.proto-deps/cosmos/crypto/secp256k1/keys.proto
