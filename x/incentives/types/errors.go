package types

import errorsmod "cosmossdk.io/errors"

// The incentives module's errors. Clients rely on the codes.
var (
	ErrInvalidSchedule  = errorsmod.Register(ModuleName, 2, "invalid fee discount schedule")
	ErrInvalidCampaign  = errorsmod.Register(ModuleName, 3, "invalid rewards campaign")
	ErrUnknownDenom     = errorsmod.Register(ModuleName, 4, "unknown denom")
	ErrCampaignExists   = errorsmod.Register(ModuleName, 5, "a rewards campaign already exists")
	ErrCampaignNotFound = errorsmod.Register(ModuleName, 6, "there is no rewards campaign")
	ErrPoolStarted      = errorsmod.Register(ModuleName, 7, "reward pool does not lie ahead")
	ErrPoolNotFound     = errorsmod.Register(ModuleName, 8, "reward pool not found")
	ErrInvalidParams    = errorsmod.Register(ModuleName, 9, "invalid incentives parameters")
	ErrInvalidGenesis   = errorsmod.Register(ModuleName, 10, "invalid incentives genesis")
)
