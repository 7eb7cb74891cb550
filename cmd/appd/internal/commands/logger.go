package commands

import (
	"errors"
	"net"
	"slices"

	"cosmossdk.io/log"
)

// calmLogger lowers to debug the two errors that CometBFT logs whenever it stops, for the closing of its own listeners.
type calmLogger struct{ log.Logger }

func (l calmLogger) With(keyVals ...any) log.Logger { return calmLogger{l.Logger.With(keyVals...)} }

func (l calmLogger) Error(msg string, keyVals ...any) {
	if msg == "Stopped accept routine, as transport is closed" || msg == "Error serving server" && slices.ContainsFunc(keyVals, isClosed) {
		l.Debug(msg, keyVals...)
		return
	}
	l.Logger.Error(msg, keyVals...)
}

func isClosed(value any) bool {
	err, ok := value.(error)
	return ok && errors.Is(err, net.ErrClosed)
}
