package trading

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync"

	sdkclient "github.com/cosmos/cosmos-sdk/client"
	"github.com/cosmos/cosmos-sdk/client/flags"
	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/chain"
	"github.com/clobchain/clobchain/client"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

const (
	flagSubaccount = "subaccount"
	flagOwner      = "owner"
	flagShortTerm  = "short-term"
	// flagCheck makes a transaction command only read its input, for which it needs no key.
	flagCheck = "check"
)

// session is one run of a command. It asks the node for each thing once.
type session struct {
	*client.Client
	ctx  context.Context
	cmd  *cobra.Command
	sdk  sdkclient.Context
	json bool

	// signer and own are the key and the subaccount of a transaction command. A query has only own.Number.
	signer string
	own    exchange.SubaccountId

	markets func() (client.Markets, error)
	denoms  func() (client.Denoms, error)
	head    func() (client.Head, error)
}

func withSession(isTx bool, run runner) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		get := sdkclient.GetClientQueryContext
		if isTx {
			get = sdkclient.GetClientTxContext
		}
		clientCtx, err := get(cmd)
		if err != nil {
			return err
		}
		format := strings.ToLower(clientCtx.OutputFormat)
		if format != flags.OutputFormatJSON && format != flags.OutputFormatText {
			return fmt.Errorf("--output is %q: give text or json", clientCtx.OutputFormat)
		}
		clientCtx = clientCtx.WithOutputFormat(format)
		s := &session{Client: client.New(clientCtx), ctx: cmd.Context(), cmd: cmd, sdk: clientCtx, json: format == flags.OutputFormatJSON}
		s.markets = sync.OnceValues(func() (client.Markets, error) { return s.Markets(s.ctx) })
		s.denoms = sync.OnceValues(func() (client.Denoms, error) { return s.Denoms(s.ctx) })
		s.head = sync.OnceValues(func() (client.Head, error) { return s.Head(s.ctx) })
		if s.own.Number, err = parseWhole[uint32]("--"+flagSubaccount, cmp.Or(s.flag(flagSubaccount), "0")); err != nil {
			return err
		}
		if isTx {
			if err := s.identify(); err != nil {
				return err
			}
		}
		return run(s, args)
	}
}

func (s *session) identify() (err error) {
	if s.sdk.FromAddress.Empty() && !s.on(flagCheck) {
		return errors.New("name the key that signs with --from")
	}
	s.signer = s.sdk.FromAddress.String()
	s.own.Owner = s.signer
	if owner := s.flag(flagOwner); owner != "" {
		s.own.Owner, err = s.address(owner)
	}
	return err
}

// flag returns a flag's value, or "" if the command has no such flag.
func (s *session) flag(name string) string {
	if f := s.cmd.Flag(name); f != nil {
		return strings.TrimSpace(f.Value.String())
	}
	return ""
}

func (s *session) on(name string) bool { return s.flag(name) == "true" }

// address takes an address or the name of a key.
func (s *session) address(name string) (string, error) {
	address, err := sdk.AccAddressFromBech32(name)
	if err == nil {
		return address.String(), nil
	}
	record, keyErr := s.sdk.Keyring.Key(name)
	if keyErr != nil {
		if strings.HasPrefix(strings.ToLower(name), chain.Bech32Prefix+"1") {
			return "", fmt.Errorf("%.100q is not a valid address: %w", name, err)
		}
		return "", fmt.Errorf(`%.100q is neither a key in the keyring nor an address that starts with %s1: see "appd keys list"`, name, chain.Bech32Prefix)
	}
	address, err = record.GetAddress()
	return address.String(), err
}

// subaccount returns the subaccount of owner that --subaccount names.
func (s *session) subaccount(owner string) (exchange.SubaccountId, error) {
	address, err := s.address(owner)
	return exchange.SubaccountId{Owner: address, Number: s.own.Number}, err
}

// otherSubaccount returns the subaccount of owner that another flag names.
func (s *session) otherSubaccount(owner, flag string) (id exchange.SubaccountId, err error) {
	if id.Owner, err = s.address(owner); err != nil {
		return id, err
	}
	id.Number, err = parseWhole[uint32]("--"+flag, s.flag(flag))
	return id, err
}

func (s *session) market(ticker string) (*exchange.MarketInfo, error) {
	markets, err := s.markets()
	if err != nil {
		return nil, err
	}
	return markets.Find(ticker)
}

// pastMarket also takes TICKER@ID, for a market whose ticker has since been listed again.
func (s *session) pastMarket(name string) (*exchange.MarketInfo, error) {
	ticker, number, numbered := strings.Cut(name, "@")
	newest, err := s.market(ticker)
	if err != nil || !numbered {
		return newest, err
	}
	markets, _ := s.markets() // market has read them
	var ids []string
	for i := range markets {
		if m := &markets[i].Market; m.Ticker == newest.Market.Ticker {
			id := strconv.FormatUint(uint64(m.Id), 10)
			if id == number {
				return &markets[i], nil
			}
			ids = append(ids, id)
		}
	}
	return nil, fmt.Errorf("%s has never been market %.20q: after the @, give one of %s", newest.Market.Ticker, number, strings.Join(ids, ", "))
}

// marketByID is for an id that the node gave, perhaps of a market newer than the list.
func (s *session) marketByID(id uint32) (*exchange.MarketInfo, error) {
	markets, err := s.markets()
	if m := markets.ByID(id); err != nil || m != nil {
		return m, err
	}
	res, err := s.Exchange.Market(s.ctx, &exchange.QueryMarketRequest{MarketId: id})
	if err != nil {
		return nil, err
	}
	return &res.Market, nil
}

// token only serves to print, so without metadata it falls back to base units, which it names.
func (s *session) token(base string) client.Denom {
	denoms, _ := s.denoms()
	return denoms.Of(base)
}

// deadline returns the Unix time that lies a number of seconds ahead, and at most limit past the last
// block.
func (s *session) deadline(seconds, limit int64) (int64, error) {
	head, err := s.head()
	return min(head.Deadline(seconds), head.Time.Unix()+limit), err
}
