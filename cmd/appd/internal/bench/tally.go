package bench

import (
	"fmt"
	"math"
	"slices"
	"time"

	abci "github.com/cometbft/cometbft/abci/types"
	sdk "github.com/cosmos/cosmos-sdk/types"

	clob "github.com/clobchain/clobchain/x/clob/types"
)

// tally counts what became of the load's actions.
type tally struct{ done, refused int }

func (t *tally) add(result *abci.ExecTxResult, actions int) error {
	switch {
	case result.IsErr():
		t.refused += actions
		return nil
	case actions == 1:
		t.done++
		return nil
	}
	var data sdk.TxMsgData
	var reply clob.MsgBatchUpdateOrdersResponse
	if data.Unmarshal(result.Data) != nil || len(data.MsgResponses) != 1 || reply.Unmarshal(data.MsgResponses[0].Value) != nil {
		return fmt.Errorf("a batch has the reply %.40x", result.Data)
	}
	for _, outcome := range reply.Outcomes {
		if outcome.Code == 0 {
			t.done++
		} else {
			t.refused++
		}
	}
	return nil
}

func (t *tally) perSecond(elapsed time.Duration) float64 {
	return math.Round(float64(t.done) / elapsed.Seconds())
}

// percentile returns, in milliseconds, the least time that so many per cent do not exceed.
func percentile(times []time.Duration, percent int) float64 {
	return milliseconds(slices.Sorted(slices.Values(times))[(len(times)*percent+99)/100-1])
}

func milliseconds(d time.Duration) float64 { return round(float64(d) / float64(time.Millisecond)) }

func ratio(x, y float64) float64 { return round(x / y) }

func round(x float64) float64 { return math.Round(x*100) / 100 }
