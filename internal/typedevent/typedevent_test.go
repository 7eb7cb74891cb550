package typedevent

import (
	"math/rand/v2"
	"reflect"
	"testing"

	sdk "github.com/cosmos/cosmos-sdk/types"
	"github.com/cosmos/gogoproto/proto"
	"github.com/stretchr/testify/require"

	"github.com/clobchain/clobchain/units"
	clob "github.com/clobchain/clobchain/x/clob/types"
	events "github.com/clobchain/clobchain/x/events/types"
)

func TestEveryEventEqualsTheSDKs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, wrapper := range (*events.Event)(nil).XXX_OneofWrappers() {
		kind := reflect.TypeOf(wrapper).Elem().Field(0).Type.Elem()
		for range 50 {
			value := reflect.New(kind)
			fill(random, value.Elem())
			message := value.Interface().(proto.Message)
			want, err := sdk.TypedEventToEvent(message)
			require.NoError(t, err)
			require.Equal(t, want, New(message))
		}
	}
}

func TestTheEventsOfOrdersAreNotLeftToTheSDK(t *testing.T) {
	for _, event := range []any{clob.EventLongTermOrderPlaced{}, clob.EventOrderRemoved{}, clob.EventFill{}} {
		require.NotNil(t, planOf(reflect.TypeOf(event)), "%T", event)
	}
}

// fill leaves a third of the fields zero.
func fill(random *rand.Rand, v reflect.Value) {
	switch n := int64(random.Uint64()) >> random.IntN(64); {
	case !v.CanSet() || random.IntN(3) == 0:
	case v.Type() == reflect.TypeFor[units.Amount]():
		v.Set(reflect.ValueOf(units.New(n).Mul(units.Pow10(random.IntN(30)))))
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(random, v.Elem())
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(random, v.Field(i))
		}
	case v.Kind() == reflect.Array:
		fill(random, v.Index(0))
	case v.Kind() == reflect.String:
		v.SetString([]string{"clob1abc", "<a href=\"x\">\\&\n", "é\xff\u2028"}[random.IntN(3)])
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.Int32:
		v.SetInt(n % 8)
	case v.CanInt():
		v.SetInt(n)
	case v.CanUint():
		v.SetUint(uint64(n))
	}
}
