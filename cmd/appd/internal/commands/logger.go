package commands

import (
	"errors"
	"net"
	"slices"
	"strings"

	"cosmossdk.io/log"

	"github.com/clobchain/clobchain/cmd/appd/internal/upgrading"
)

// calmLogger lowers to debug the two errors that CometBFT logs whenever it stops, for the closing of its own listeners.
// To the error for a block that this node's state does not lead to, it adds the likely cause.
type calmLogger struct{ log.Logger }

func (l calmLogger) With(keyVals ...any) log.Logger { return calmLogger{l.Logger.With(keyVals...)} }

func (l calmLogger) Error(msg string, keyVals ...any) {
	if msg == "Stopped accept routine, as transport is closed" || msg == "Error serving server" && slices.ContainsFunc(keyVals, isClosed) {
		l.Debug(msg, keyVals...)
		return
	}
	if slices.ContainsFunc(keyVals, isWrongAppHash) {
		keyVals = append(slices.Clip(keyVals), "advice", upgrading.ReplayAdvice())
	}
	l.Logger.Error(msg, keyVals...)
}

func isWrongAppHash(value any) bool {
	err, ok := value.(error)
	return ok && strings.Contains(err.Error(), "wrong Block.Header.AppHash")
}

func isClosed(value any) bool {
	err, ok := value.(error)
	return ok && errors.Is(err, net.ErrClosed)
}
