package trading

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cosmos/gogoproto/proto"

	"github.com/clobchain/clobchain/cmd/appd/internal/batchfile"
	exchange "github.com/clobchain/clobchain/x/exchange/types"
)

// The exchange's parameters have two groups. The first may be left out of a name, as in impact_value. The second
// takes a preset, or a name within it, as in default_terms.band.
const (
	clearingGroup = "clearing."
	termsGroup    = "default_terms"
)

// param is one parameter, in the JSON form of all of them.
type param struct {
	group object
	key   string
}

// paramsByName lists the parameters in a group and in the groups within it. A coin is one parameter.
func paramsByName(prefix string, group object) map[string]param {
	all := map[string]param{}
	for key, value := range group {
		name := strings.TrimPrefix(prefix+key, clearingGroup)
		inner, isGroup := value.(object)
		isGroup = isGroup && inner["denom"] == nil
		if isGroup {
			maps.Copy(all, paramsByName(name+".", inner))
		}
		if value != nil && (!isGroup || name == termsGroup) {
			all[name] = param{group, key}
		}
	}
	return all
}

func (s *session) setParam(params proto.Message, assignment string) error {
	tree, err := s.objectOf(params)
	if err != nil {
		return err
	}
	all := paramsByName("", tree)
	given, text, _ := strings.Cut(assignment, "=")
	given, text = strings.TrimPrefix(batchfile.Squash(given), clearingGroup), strings.TrimSpace(text)
	names := slices.Sorted(maps.Keys(all))
	at := slices.IndexFunc(names, func(name string) bool {
		return slices.Contains([]string{given, given + "ppm", given + "seconds"}, batchfile.Squash(name))
	})
	if at < 0 || text == "" {
		return fmt.Errorf("%.60q is not NAME=VALUE with one of %s", assignment, strings.Join(names, ", "))
	}
	name, p := names[at], all[names[at]]
	if p.group[p.key], err = s.paramValue(name, given == batchfile.Squash(name), p.group[p.key], text); err != nil {
		return err
	}
	encoded, err := json.Marshal(tree)
	if err != nil {
		return err
	}
	if s.sdk.Codec.UnmarshalJSON(encoded, params) != nil {
		return fmt.Errorf("%s cannot be %.40q: give a whole number in its range", name, text)
	}
	return nil
}

// paramValue reads text as the kind of value that a parameter has. A bare number is taken for ppm or
// seconds only where the name that was typed says so.
func (s *session) paramValue(name string, unitNamed bool, present any, text string) (any, error) {
	_, notWhole := strconv.ParseInt(text, 10, 64)
	_, isSwitch := present.(bool)
	_, isList := present.([]any)
	coin, isCoin := present.(object)
	switch bare := text == "0" || unitNamed && notWhole == nil; {
	case name == termsGroup:
		preset, err := parseChoice(name, text, presets)
		if err != nil {
			return nil, err
		}
		return s.objectOf(new((&exchange.RiskTermsChange{Preset: preset}).Over(exchange.RiskTerms{})))
	case isSwitch:
		return parseChoice(name, text, map[string]bool{"true": true, "false": false})
	case strings.HasSuffix(name, "_denoms"):
		return s.denomList(name, text)
	case isList:
		return nil, fmt.Errorf("%s is a list, and has commands of its own: see --help", name)
	case isCoin && text == "0":
		return object{"denom": coin["denom"], "amount": "0"}, nil
	case isCoin:
		return named(s.coin)(name, text)
	case strings.HasSuffix(name, "_ppm") && !bare:
		rate, err := parseRateOrNone(name, text)
		if err != nil {
			return nil, err
		}
		return rate.Ppm, nil
	case strings.HasSuffix(name, "_seconds") && !bare:
		return parseSeconds(name, text, math.MaxInt32)
	}
	return text, nil
}

// denomList reads tokens such as "usdc,clob", or "none".
func (s *session) denomList(name, text string) ([]string, error) {
	denoms := []string{}
	if strings.EqualFold(text, "none") {
		return denoms, nil
	}
	for token := range strings.SplitSeq(text, ",") {
		denom, err := s.denomNamed(strings.TrimSpace(token))
		if err != nil {
			return nil, fmt.Errorf("%s has %.40q: %w", name, token, err)
		}
		denoms = append(denoms, denom)
	}
	return denoms, nil
}
