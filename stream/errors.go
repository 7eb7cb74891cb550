package stream

import (
	errorsmod "cosmossdk.io/errors"
	"google.golang.org/grpc/codes"
)

// Codespace is that of the streams' errors.
const Codespace = "stream"

// The reasons for which a subscription is refused or ended.
var (
	ErrInvalidRequest = errorsmod.RegisterWithGRPCCode(Codespace, 2, codes.InvalidArgument, "invalid request")
	ErrMarketNotFound = errorsmod.RegisterWithGRPCCode(Codespace, 3, codes.NotFound, "market not found")
	ErrCursorTooOld   = errorsmod.RegisterWithGRPCCode(Codespace, 4, codes.OutOfRange, "cursor too old")
	ErrCursorAhead    = errorsmod.RegisterWithGRPCCode(Codespace, 5, codes.OutOfRange, "cursor ahead")
	ErrTooLarge       = errorsmod.RegisterWithGRPCCode(Codespace, 6, codes.OutOfRange, "message too large")
	ErrSlowReader     = errorsmod.RegisterWithGRPCCode(Codespace, 7, codes.Aborted, "slow reader")
	ErrLimit          = errorsmod.RegisterWithGRPCCode(Codespace, 8, codes.ResourceExhausted, "limit reached")
	ErrShuttingDown   = errorsmod.RegisterWithGRPCCode(Codespace, 9, codes.Unavailable, "shutting down")
)
