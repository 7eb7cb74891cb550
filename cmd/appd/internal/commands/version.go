package commands

import (
	"cmp"
	"runtime/debug"

	"github.com/cosmos/cosmos-sdk/version"

	"github.com/clobchain/clobchain/chain"
)

// setVersion fills in what the linker was not told, as after a plain "go install", from what Go records
// of the checkout: its tag, or else its commit.
func setVersion() {
	version.Name, version.AppName = chain.Name, "appd"
	if info, ok := debug.ReadBuildInfo(); ok {
		if info.Main.Version != "(devel)" {
			version.Version = cmp.Or(version.Version, info.Main.Version)
		}
		for _, setting := range info.Settings {
			switch setting.Key {
			case "vcs.revision":
				version.Commit = cmp.Or(version.Commit, setting.Value)
			case "-tags":
				version.BuildTags = cmp.Or(version.BuildTags, setting.Value)
			}
		}
	}
	version.Version = cmp.Or(version.Version, "dev")
}
