package oracle_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cosmossdk.io/math"
	abci "github.com/cometbft/cometbft/abci/types"
	cmtproto "github.com/cometbft/cometbft/proto/tendermint/types"
	cmttypes "github.com/cometbft/cometbft/types"
	codectypes "github.com/cosmos/cosmos-sdk/codec/types"
	"github.com/cosmos/cosmos-sdk/crypto/keys/ed25519"
	sdk "github.com/cosmos/cosmos-sdk/types"
	txtypes "github.com/cosmos/cosmos-sdk/types/tx"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	bank "github.com/cosmos/cosmos-sdk/x/bank/types"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/internal/must"
	tu "github.com/clobchain/clobchain/testutil"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

const (
	power = 10
	round = 2
	// absent stands for a validator that did not sign the last block.
	absent = "absent"
)

func key(i int) *ed25519.PrivKey { return ed25519.GenPrivKeyFromSecret(fmt.Append(nil, "voter", i)) }

// network is a chain with four validators whose votes the test signs.
type network struct {
	*tu.Chain
	t *testing.T
}

func newNetwork(t *testing.T, options ...tu.Option) network {
	stake := sdk.NewCoin(chain.StakingDenom, sdk.DefaultPowerReduction.MulRaw(power))
	for i := range 4 {
		owner := tu.NewAccount(fmt.Sprint("voter", i)).Address
		options = append(options,
			tu.WithGenesis(staking.ModuleName, func(g *staking.GenesisState) {
				v, shares := must.Get(staking.NewValidator(sdk.ValAddress(owner).String(), key(i).PubKey(), staking.Description{})).AddTokensFromDel(stake.Amount)
				g.Validators, g.Delegations = append(g.Validators, v), append(g.Delegations, staking.NewDelegation(owner.String(), v.OperatorAddress, shares))
			}),
			tu.WithGenesis(bank.ModuleName, func(g *bank.GenesisState) {
				address := authtypes.NewModuleAddress(staking.NotBondedPoolName).String()
				pool := &g.Balances[slices.IndexFunc(g.Balances, func(b bank.Balance) bool { return b.Address == address })]
				pool.Coins = pool.Coins.Add(stake)
			}))
	}
	return network{tu.NewChain(t, options...), t}
}

// extension encodes text such as "BTC=100 ETH=5". Any other text is taken as it is.
func extension(text string) []byte {
	if !strings.Contains(text, "=") {
		return []byte(text)
	}
	var vote oracle.PriceVote
	for field := range strings.FieldsSeq(text) {
		symbol, price, _ := strings.Cut(field, "=")
		vote.Prices = append(vote.Prices, oracle.SymbolPrice{Symbol: symbol, Price: math.LegacyMustNewDecFromStr(price)})
	}
	return must.Get(vote.Marshal())
}

func sign(i int, chainID string, height int64, round int32, extension []byte) []byte {
	return must.Get(key(i).Sign(cmttypes.VoteExtensionSignBytes(chainID, &cmtproto.Vote{Extension: extension, Height: height, Round: round})))
}

// commit returns the last block's precommits, with one vote for each validator.
func (n network) commit(votes ...string) abci.ExtendedCommitInfo {
	commit := abci.ExtendedCommitInfo{Round: round}
	for i, text := range votes {
		vote := abci.ExtendedVoteInfo{Validator: abci.Validator{Address: key(i).PubKey().Address(), Power: power}, BlockIdFlag: cmtproto.BlockIDFlagAbsent}
		if text != absent {
			vote.BlockIdFlag, vote.VoteExtension = cmtproto.BlockIDFlagCommit, extension(text)
			vote.ExtensionSignature = sign(i, tu.ChainID, n.Height(), round, vote.VoteExtension)
		}
		commit.Votes = append(commit.Votes, vote)
	}
	return commit
}

// vote commits an honest proposal that follows these votes.
func (n network) vote(votes ...string) tu.BlockResult {
	n.t.Helper()
	return n.decide(n.Prepare(n.commit(votes...)))
}

func (n network) decide(block tu.Block) tu.BlockResult {
	n.t.Helper()
	require.True(n.t, n.Accepts(block))
	result := n.Run(block)
	require.NoError(n.t, result.Err())
	return result
}

// price returns the validators' price as text, with " stale" if it is, or "none".
func (n network) price(symbol string) string {
	n.t.Helper()
	res, err := oracle.NewQueryClient(n.Conn()).Price(n.t.Context(), &oracle.QueryPriceRequest{OracleType: oracle.ORACLE_TYPE_VALIDATOR, Symbol: symbol})
	if err != nil {
		require.ErrorContains(n.t, err, oracle.ErrPriceNotFound.Error())
		return "none"
	}
	if res.Price.Stale {
		return oracle.FormatPrice(res.Price.Price) + " stale"
	}
	return oracle.FormatPrice(res.Price.Price)
}

// tamper returns the block with its votes edited. It reads them as an explorer would.
func (n network) tamper(block tu.Block, edit func(*oracle.BlockPriceVotes, *txtypes.TxBody)) tu.Block {
	n.t.Helper()
	tx, err := app.GetEncoding().TxConfig.TxDecoder()(block.Txs[0])
	require.NoError(n.t, err)
	votes, body := tx.GetMsgs()[0].(*oracle.BlockPriceVotes), txtypes.TxBody{}
	edit(votes, &body)
	body.Messages = append(body.Messages, must.Get(codectypes.NewAnyWithValue(votes)))
	var raw txtypes.TxRaw
	require.NoError(n.t, raw.Unmarshal(slices.Clone(block.Txs[0])))
	raw.BodyBytes = must.Get(body.Marshal())
	block.Txs = append([][]byte{must.Get(raw.Marshal())}, block.Txs[1:]...)
	return block
}
