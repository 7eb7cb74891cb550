version: v2
plugins:
  - local: protoc-gen-swagger
    out: .
    opt:
      - fqn_for_swagger_name=true
      - include_package_in_tags=true
      - simple_operation_ids=true
inputs:
  - directory: .
    # Every service that the node serves over REST, but for IBC's core: it imports a file that no Go module carries.
    paths:
      - proto/clobchain
      - .proto-deps/cosmos/auth/v1beta1/query.proto
      - .proto-deps/cosmos/authz/v1beta1/query.proto
      - .proto-deps/cosmos/bank/v1beta1/query.proto
      - .proto-deps/cosmos/base/node/v1beta1/query.proto
      - .proto-deps/cosmos/base/tendermint/v1beta1/query.proto
      - .proto-deps/cosmos/consensus/v1/query.proto
      - .proto-deps/cosmos/distribution/v1beta1/query.proto
      - .proto-deps/cosmos/gov/v1/query.proto
      - .proto-deps/cosmos/gov/v1beta1/query.proto
      - .proto-deps/cosmos/slashing/v1beta1/query.proto
      - .proto-deps/cosmos/staking/v1beta1/query.proto
      - .proto-deps/cosmos/tx/v1beta1/service.proto
      - .proto-deps/cosmos/upgrade/v1beta1/query.proto
      - .proto-deps/ibc/applications/transfer/v1/query.proto
