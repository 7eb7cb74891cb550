package client

import (
	"context"
	"time"

	"github.com/cosmos/cosmos-sdk/client/grpc/node"
)

// Head is the last committed block.
type Head struct {
	Height int64
	Time   time.Time
}

// maxClockLead is how far this machine's clock may be ahead of the last block and still be believed.
const maxClockLead = time.Minute

// Deadline returns the Unix time that lies a number of seconds ahead. A block's time lags, so the span is
// counted from the clock where that is plausible.
func (h Head) Deadline(seconds int64) int64 {
	now := time.Now()
	if now.Before(h.Time) || now.Sub(h.Time) > maxClockLead {
		now = h.Time
	}
	return now.Unix() + 1 + seconds
}

// Head returns the node's last committed block.
func (c *Client) Head(ctx context.Context) (Head, error) {
	res, err := node.NewServiceClient(c.conn).Status(ctx, &node.StatusRequest{})
	if err != nil {
		return Head{}, err
	}
	head := Head{Height: int64(res.Height)}
	if res.Timestamp != nil {
		head.Time = *res.Timestamp
	}
	return head, nil
}
