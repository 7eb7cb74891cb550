package types

// NewTokens returns an amount that is set.
func NewTokens(whole uint64) *Tokens { return &Tokens{Whole: whole} }

// NewSwitch returns a switch that is set.
func NewSwitch(on bool) Switch {
	if on {
		return SWITCH_ON
	}
	return SWITCH_OFF
}

func (t *Tokens) or(unset uint64) uint64 {
	if t == nil {
		return unset
	}
	return t.Whole
}

func (s Switch) or(unset bool) bool {
	if s == SWITCH_UNSPECIFIED {
		return unset
	}
	return s == SWITCH_ON
}

func (p RiskPreset) termsOr(unset RiskTerms) RiskTerms {
	switch p {
	case RISK_PRESET_STANDARD:
		return StandardTerms()
	case RISK_PRESET_CLASSIC:
		return ClassicTerms()
	}
	return unset
}

// Over returns what the change makes of some terms. A nil change leaves them as they are.
func (c *RiskTermsChange) Over(terms RiskTerms) RiskTerms {
	if c == nil {
		return terms
	}
	t := c.Preset.termsOr(terms)
	return RiskTerms{
		LiquidationFeePpm:          c.LiquidationFee.or(t.LiquidationFeePpm),
		ForfeitPayout:              c.ForfeitPayout.or(t.ForfeitPayout),
		LiquidationTargetPpm:       c.LiquidationTarget.or(t.LiquidationTargetPpm),
		CloseIsolatedWhole:         c.CloseIsolatedWhole.or(t.CloseIsolatedWhole),
		FundSlippagePpm:            c.FundSlippage.or(t.FundSlippagePpm),
		CloseOutPpm:                c.CloseOut.or(t.CloseOutPpm),
		IsolatedDebtReachesBalance: c.IsolatedDebtReachesBalance.or(t.IsolatedDebtReachesBalance),
		ProfitWeightPpm:            c.ProfitWeight.or(t.ProfitWeightPpm),
		PremiumFromBook:            c.PremiumFromBook.or(t.PremiumFromBook),
		BandPpm:                    c.Band.or(t.BandPpm),
		TriggerValue:               c.TriggerValue.or(t.TriggerValue),
		OpenInterestLower:          c.OpenInterestLower.or(t.OpenInterestLower),
		OpenInterestUpper:          c.OpenInterestUpper.or(t.OpenInterestUpper),
	}
}

// validate checks what can be said without the market. A change that names a preset gives all the terms.
func (c *RiskTermsChange) validate() error {
	if c == nil {
		return nil
	}
	if _, known := RiskPreset_name[int32(c.Preset)]; !known {
		return ErrInvalidMarket.Wrapf("the preset %d is neither standard nor classic", c.Preset)
	}
	for _, s := range []Switch{c.ForfeitPayout, c.CloseIsolatedWhole, c.IsolatedDebtReachesBalance, c.PremiumFromBook} {
		if _, known := Switch_name[int32(s)]; !known {
			return ErrInvalidMarket.Wrapf("a switch of the risk terms is %d, which is neither on nor off", s)
		}
	}
	if c.Preset == RISK_PRESET_UNSPECIFIED {
		return nil
	}
	terms := c.Over(RiskTerms{})
	if err := terms.Validate(); err != nil {
		return ErrInvalidMarket.Wrap(err.Error())
	}
	return nil
}

// changeRiskTerms gives the market what a change makes of some terms.
func (m *Market) changeRiskTerms(c *RiskTermsChange, from RiskTerms) error {
	if c != nil && m.IsSpot() && *c != (RiskTermsChange{Preset: c.Preset, Band: c.Band, TriggerValue: c.TriggerValue}) {
		return ErrInvalidMarket.Wrapf("%s is a spot market, whose only risk terms are the band and the trigger value", m.Ticker)
	}
	m.SetRiskTerms(c.Over(from))
	return nil
}

// setLaunchTerms lets only governance choose terms freely. A fund exists before its market does, so
// whoever could launch on terms of their own could spend other people's deposits.
func (m *Market) setLaunchTerms(l Launch, params *ClearingParams) error {
	if err := m.changeRiskTerms(l.Risk, params.DefaultTerms); err != nil || !l.Instant {
		return err
	}
	byDefault := Market{Kind: m.Kind}
	byDefault.SetRiskTerms(params.DefaultTerms)
	isStandard := m.Preset() == RISK_PRESET_STANDARD && m.RiskTerms.OpenInterestUpper == 0
	if !isStandard && *m.RiskTerms != *byDefault.RiskTerms {
		return ErrInvalidMarket.Wrap("an instant launch takes the chain's default risk terms or the standard ones; a proposal may ask for others")
	}
	m.SetRiskTerms(params.ForInstantLaunch(*m.RiskTerms))
	return nil
}
