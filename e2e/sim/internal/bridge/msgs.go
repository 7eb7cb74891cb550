package bridge

import (
	"cmp"

	"cosmossdk.io/math"
	sdk "github.com/cosmos/cosmos-sdk/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	staking "github.com/cosmos/cosmos-sdk/x/staking/types"

	"github.com/clobchain/clobchain/app"
	"github.com/clobchain/clobchain/e2e/sim/internal/model"
	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
	insurance "github.com/clobchain/clobchain/x/insurance/types"
	oracle "github.com/clobchain/clobchain/x/oracle/types"
)

func (p *Pair) txMsgs(tx model.Tx) (msgs []sdk.Msg) {
	for _, msg := range tx.Msgs {
		switch m := msg.(type) {
		case model.Proposal:
			msgs = append(msgs, p.Chain.Proposal(p.proposed(m)...), &gov.MsgVote{ProposalId: m.ID, Voter: tx.Signer, Option: gov.OptionYes})
		case model.Usurp:
			msgs = append(msgs, p.govMsg(tx.Signer, m.Msg))
		default:
			msgs = append(msgs, cmp.Or(p.orderMsg(tx, msg), moneyMsg(msg), p.otherMsg(msg), p.govMsg(tx.Signer, msg)))
		}
	}
	return msgs
}

func (p *Pair) proposed(proposal model.Proposal) (msgs []sdk.Msg) {
	for _, msg := range proposal.Msgs {
		msgs = append(msgs, p.govMsg(app.Authority(), msg))
	}
	return msgs
}

func transfer(t model.Transfer) sdk.Msg {
	sender, money := t.From.Owner, coin(t.Denom, t.Amount)
	switch {
	case t.From == model.Wallet(sender):
		return &exchange.MsgDeposit{Sender: sender, SubaccountNumber: t.To.Number, Amount: money}
	case t.To == model.Wallet(sender):
		return &exchange.MsgWithdraw{Sender: sender, SubaccountNumber: t.From.Number, Amount: money}
	case t.To.Owner == sender:
		return &exchange.MsgSubaccountTransfer{Sender: sender, SubaccountNumber: t.From.Number, DestinationSubaccountNumber: t.To.Number, Amount: money}
	}
	return &exchange.MsgExternalTransfer{Sender: sender, SubaccountNumber: t.From.Number, Destination: subaccount(t.To), Amount: money}
}

func moneyMsg(msg model.Msg) sdk.Msg {
	switch m := msg.(type) {
	case model.Transfer:
		return transfer(m)
	case model.SetLeverage:
		return &exchange.MsgSetLeverage{Sender: m.Sub.Owner, SubaccountNumber: m.Sub.Number, MarketId: m.Market, Leverage: uint32(m.Leverage), MarginMode: exchange.MarginMode(m.Mode)}
	case model.MoveMargin:
		if m.Amount.Sign() < 0 {
			return &exchange.MsgDecreasePositionMargin{Sender: m.To.Owner, SubaccountNumber: m.To.Number, MarketId: m.Market, Amount: coin(m.Denom, m.Amount.Neg())}
		}
		return &exchange.MsgIncreasePositionMargin{Sender: m.From.Owner, SubaccountNumber: m.From.Number, Destination: subaccount(m.To), MarketId: m.Market, Amount: coin(m.Denom, m.Amount)}
	case model.Liquidate:
		request := &exchange.MsgLiquidatePosition{Sender: m.By.Owner, Subaccount: subaccount(m.Sub), MarketId: m.Market}
		if m.Size != 0 {
			request.Order = &exchange.LiquidatorOrder{SubaccountNumber: m.By.Number, ClientId: m.ClientID, Quantums: units.Quantums(m.Size), Subticks: units.Subticks(m.Price)}
		}
		return request
	case model.Underwrite:
		if m.Create {
			return &insurance.MsgCreateFund{Sender: m.Owner, Ticker: m.Ticker, Amount: coin(m.Denom, m.Amount)}
		}
		return &insurance.MsgUnderwrite{Sender: m.Owner, Ticker: m.Ticker, Amount: coin(m.Denom, m.Amount)}
	case model.Redeem:
		return &insurance.MsgRequestRedemption{Sender: m.Owner, Ticker: m.Ticker, Denom: m.Denom, Shares: sdkInt(m.Shares)}
	}
	return nil
}

func (p *Pair) otherMsg(msg model.Msg) sdk.Msg {
	switch m := msg.(type) {
	case model.SetPrices:
		prices := &oracle.MsgSetPrices{Sender: m.Feeder}
		for _, price := range m.Prices {
			prices.Prices = append(prices.Prices, oracle.SymbolPrice{Symbol: price.Symbol, Price: math.LegacyNewDecFromBigIntWithPrec(price.USD.Big(), 18)})
		}
		return prices
	case model.Stake:
		validator, stake := sdk.ValAddress(sdk.MustAccAddressFromBech32(cast.Validator)).String(), coin(p.World.StakingDenom, m.Amount.Abs())
		if m.Amount.Sign() < 0 {
			return staking.NewMsgUndelegate(m.Owner, validator, stake)
		}
		return staking.NewMsgDelegate(m.Owner, validator, stake)
	}
	return nil
}

func (p *Pair) govMsg(authority string, msg model.Msg) sdk.Msg {
	switch m := msg.(type) {
	case model.OrderParams:
		return &clob.MsgUpdateParams{Authority: authority, Params: orderParams(m)}
	case model.ExchangeParams:
		return &exchange.MsgUpdateParams{Authority: authority, Params: exchangeParams(m)}
	case model.PriceAge:
		return &oracle.MsgUpdateParams{Authority: authority, Params: oracleParams(p.World, int64(m))}
	case model.RedemptionDelay:
		return &insurance.MsgUpdateParams{Authority: authority, Params: insurance.Params{RedemptionDelaySeconds: int64(m)}}
	}
	return cmp.Or(p.marketMsg(authority, msg), incentiveMsg(authority, msg))
}
