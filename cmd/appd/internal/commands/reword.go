package commands

import "regexp"

// rewordings say, for the errors of the SDK and other libraries that name no remedy, what to do.
// The first that matches replaces what it matched; $1 is its first group.
var rewordings = []struct {
	pattern *regexp.Regexp
	text    string
}{
	{
		regexp.MustCompile(`^.*(malformed HTTP response|error in json rpc client).*$`),
		`what answers at the node's address is not CometBFT's RPC: give --node its port, which is 26657 by default`,
	},
	{
		regexp.MustCompile(`^.*error reading server preface.*$`),
		`what answers at that address is not gRPC: give --grpc-addr its port, which is 9090 by default`,
	},
	{
		regexp.MustCompile(`^.*first record does not look like a TLS handshake.*$`),
		`that gRPC address does not use TLS: add --grpc-insecure`,
	},
	{
		regexp.MustCompile(`signature verification failed; please verify .*chain-id \(([^)]*)\).*$`),
		`the signature is not valid on this chain: sign with --chain-id $1, and the account's own number and sequence`,
	},
	{
		regexp.MustCompile(`out of gas in location: .*gasWanted: (\d+).*$`),
		`$1 gas is too little: give a higher --gas, or leave it out to have it estimated`,
	},
	{
		regexp.MustCompile(`insufficient fees; got: (.*?) ?required: (.*): insufficient fee$`),
		`the node asks for a fee of $2: raise --fees or --gas-prices`,
	},
	{regexp.MustCompile(`^(\d+): inactive proposal$`), `proposal $1 is not open for that: see "appd query gov proposals"`},
	{regexp.MustCompile(`^unknown query path$`), `the node does not have this query: it runs an older appd`},
	{
		regexp.MustCompile(`errUnknownField "\*types\.(\w+)".*tx parse error$`),
		`the node does not know a field of $1: it runs an older appd`,
	},
	{regexp.MustCompile(`^plan info must not be blank$`), `list the new binaries in --upgrade-info, or give --no-validate`},
	{
		regexp.MustCompile(`(?s)^(open the history in PostgreSQL): .*dial error: dial \w+ (\S+): connect: .*$`),
		`$1: no database answers at $2: start it, or change --postgres`,
	},
	{
		regexp.MustCompile(`(?s)^(open the history in PostgreSQL): .*FATAL: ((?:database|role) "[^"]*" does not exist).*$`),
		`$1: $2: make it with createdb or createuser, or change --postgres`,
	},
	{regexp.MustCompile(`^(--listen-\w+): listen tcp (\S+): bind: address already in use$`), `$2 is already in use: stop the program that has it, or give another $1`},
	{regexp.MustCompile(`^missing sender address: .*$`), `name the key that signs with --from`},
	{regexp.MustCompile(`^must contain at least one message: .*$`), `there is nothing to send: see "appd query staking delegations KEY"`},
	{regexp.MustCompile(`^EOF$`), `it asked a question and got no answer, so nothing was changed: run it in a terminal, or answer on standard input`},
	{
		regexp.MustCompile(`^genesis.json file already exists: (.*)$`),
		`$1 already exists: give another --home, or --overwrite to replace it`,
	},
	{
		regexp.MustCompile(`^.*validator set is empty after InitGenesis.*$`),
		`the genesis has no validator: put the chain's own in config/genesis.json, or make one with "appd genesis gentx" and "appd genesis collect-gentxs"`,
	},
	{regexp.MustCompile(`^snapshot doesn't exist.*$`), `there is no snapshot of that height and format: see "appd snapshots list"`},
	{
		regexp.MustCompile(`^(snapshot height cannot be 0|the database has no valid heights|failed to rollback CometBFT state: no blockstore).*$`),
		`this node has not committed a block: start it first, or give another --home`,
	},
}

func reword(text string) string {
	for _, r := range rewordings {
		if r.pattern.MatchString(text) {
			return r.pattern.ReplaceAllString(text, r.text)
		}
	}
	return text
}
