package trading

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/cosmos/cosmos-sdk/client/flags"
	sdk "github.com/cosmos/cosmos-sdk/types"
	authtypes "github.com/cosmos/cosmos-sdk/x/auth/types"
	govtypes "github.com/cosmos/cosmos-sdk/x/gov/types"
	gov "github.com/cosmos/cosmos-sdk/x/gov/types/v1"
	"github.com/spf13/cobra"

	"github.com/clobchain/clobchain/client"
	"github.com/clobchain/clobchain/internal/human"
)

const (
	flagPropose = "propose"
	flagTitle   = "title"
	flagSummary = "summary"
	flagDeposit = "deposit"

	// maxTitleBytes is what x/gov takes.
	maxTitleBytes = 255
)

// authority returns the signer of what a proposal runs.
func authority() string { return authtypes.NewModuleAddress(govtypes.ModuleName).String() }

// withPropose gives a transaction command --propose and the flags that go with it.
func withPropose(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().Bool(flagPropose, false, "Submit it to governance as a proposal")
	cmd.Flags().String(flagTitle, "", "The proposal's title (default: what it does)")
	cmd.Flags().String(flagSummary, "", "The proposal's summary (default: what it does)")
	cmd.Flags().String(flagDeposit, "", "The proposal's deposit, such as 10clob (default: what starts the vote)")
	return cmd
}

// govCmd is a command for what only governance may do. Its run ends in session.propose.
func govCmd(use, short string, args cobra.PositionalArgs, run runner) *cobra.Command {
	return withPropose(txCmd(use, short+" (with --propose)", args, run))
}

type proposalReport struct {
	plainReport
	ProposalID    uint64 `json:"proposal_id,omitempty"`
	VotingEndTime string `json:"voting_end_time,omitempty"`
}

// propose submits msgs, which authority() signs, as one proposal. what says in a sentence what they do.
func (s *session) propose(what string, msgs ...sdk.Msg) error {
	if !s.on(flagPropose) {
		return errors.New("only governance can do this: add --propose to submit it as a proposal")
	}
	// Checked here, since x/gov would hide the error's kind.
	for _, msg := range msgs {
		if msg, ok := msg.(sdk.HasValidateBasic); ok {
			if err := msg.ValidateBasic(); err != nil {
				return err
			}
		}
	}
	deposit, err := s.proposalDeposit()
	if err != nil {
		return err
	}
	title := cmp.Or(s.flag(flagTitle), strings.ToValidUTF8(what[:min(len(what), maxTitleBytes)], ""))
	submit, err := gov.NewMsgSubmitProposal(msgs, deposit, s.signer, "", title, cmp.Or(s.flag(flagSummary), what), false)
	if err != nil {
		return err
	}
	r := &proposalReport{plainReport: asking("Propose %q", title)}
	return s.send(r, func(res *client.Result) error { return s.tellProposal(r, res) }, submit)
}

func (s *session) proposalDeposit() (sdk.Coins, error) {
	if text := s.flag(flagDeposit); text != "" {
		coin, err := s.coin(text)
		if err != nil {
			return nil, err
		}
		return sdk.Coins{coin}, nil
	}
	res, err := gov.NewQueryClient(s.sdk).Params(s.ctx, &gov.QueryParamsRequest{})
	if err != nil {
		return nil, err
	}
	return res.Params.MinDeposit, nil
}

func (s *session) tellProposal(r *proposalReport, res *client.Result) error {
	var reply gov.MsgSubmitProposalResponse
	if err := res.Reply(0, &reply); err != nil {
		return err
	}
	found, err := gov.NewQueryClient(s.sdk).Proposal(s.ctx, &gov.QueryProposalRequest{ProposalId: reply.ProposalId})
	if err != nil {
		return err
	}
	r.ProposalID = reply.ProposalId
	home := ""
	if s.cmd.Flags().Changed(flags.FlagHome) {
		home = " --home " + s.flag(flags.FlagHome)
	}
	if end := found.Proposal.VotingEndTime; end != nil {
		r.VotingEndTime = human.Time(end.Unix())
		r.Message += fmt.Sprintf(": proposal %d is open until %s. To vote with a staker's key:\n  appd tx gov vote %[1]d yes%[3]s --from KEY",
			r.ProposalID, r.VotingEndTime, home)
	} else {
		r.Message += fmt.Sprintf(": proposal %d needs more deposit before its vote:\n  appd tx gov deposit %[1]d AMOUNT%s --from KEY", r.ProposalID, home)
	}
	return nil
}
