package types

import (
	"slices"

	"github.com/clobchain/clobchain/x/internal/check"
)

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgSetFeeDiscounts) ValidateBasic() error { return m.Schedule.Validate() }

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgLaunchCampaign) ValidateBasic() error {
	if err := m.Campaign.Validate(); err != nil {
		return err
	}
	return m.Campaign.checkSpacing(func(gap int64) bool { return gap == m.Campaign.DurationSeconds })
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateCampaign) ValidateBasic() error {
	pools, starts := slices.Concat(m.ChangedPools, m.AddedPools), slices.Clone(m.DeletedStartTimes)
	for _, pool := range pools {
		starts = append(starts, pool.StartTime)
	}
	if len(starts) == 0 && m.Scoring == nil {
		return ErrInvalidCampaign.Wrap("the update changes nothing: give a scoring, or pools to change, delete or add")
	}
	return check.As(ErrInvalidCampaign,
		m.Scoring.validate(),
		checkList("changed and added pools", pools, 0, MaxPools, RewardPool.validate),
		checkList("the update's start times", starts, 0, 2*MaxPools, func(start int64) (int64, error) { return start, nil }),
	)
}

// ValidateBasic implements sdk.HasValidateBasic.
func (m *MsgUpdateParams) ValidateBasic() error { return m.Params.Validate() }
