package autocli

import (
	"encoding/json"
	"testing"

	govv1 "cosmossdk.io/api/cosmos/gov/v1"
	stakingv1 "cosmossdk.io/api/cosmos/staking/v1beta1"
	"github.com/cosmos/cosmos-sdk/client"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	"github.com/clobchain/clobchain/internal/testkit/fuzz"
)

func FuzzValues(f *testing.F) {
	// Between them these have numbers, flags, enums, addresses, coins and messages.
	messages := []proto.Message{&govv1.Proposal{}, &stakingv1.MsgCancelUnbondingDelegation{}}
	seeds := []string{"12", "true", "voting-period", "10uclob", `{"a": [1]}`, "0a0b", "clob1qqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq"}
	fuzz.Run(f, 1000, seeds, func(t *testing.T, text string) {
		for _, message := range messages {
			fields := message.ProtoReflect().Descriptor().Fields()
			for i := range fields.Len() {
				value, err := parse(client.Context{}, fields.Get(i), text)
				if err != nil {
					require.ErrorContains(t, err, "give ")
					continue
				}
				_, err = json.Marshal(value)
				require.NoError(t, err, fields.Get(i).Name())
			}
		}
	})
}
