package types

import errorsmod "cosmossdk.io/errors"

// The module's errors. Their codes are part of the API.
var (
	ErrInvalidSchedule  = errorsmod.Register(ModuleName, 2, "invalid fee discount schedule")
	ErrInvalidCampaign  = errorsmod.Register(ModuleName, 3, "invalid rewards campaign")
	ErrCampaignExists   = errorsmod.Register(ModuleName, 4, "a rewards campaign already exists")
	ErrCampaignNotFound = errorsmod.Register(ModuleName, 5, "there is no rewards campaign")
	ErrPoolStarted      = errorsmod.Register(ModuleName, 6, "reward pool does not lie ahead")
	ErrPoolNotFound     = errorsmod.Register(ModuleName, 7, "reward pool not found")
	ErrInvalidParams    = errorsmod.Register(ModuleName, 8, "invalid incentives parameters")
	ErrInvalidGenesis   = errorsmod.Register(ModuleName, 9, "invalid incentives genesis")
)
