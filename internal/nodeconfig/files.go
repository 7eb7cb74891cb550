package nodeconfig

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/clobchain/clobchain/internal/textfile"
)

// decode reads a settings file as editors save it. A mistake is named with its line.
func decode(path string, data []byte, into any) error {
	text, err := textfile.DecodeTOML(data)
	if err == nil {
		err = toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(into)
	}
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("%s, line %d: %.60q is not a setting: mend or remove it", path, line, strings.Join(unknown.Errors[0].Key(), "."))
	}
	if malformed, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := malformed.Position()
		return fmt.Errorf("%s, line %d: %w", path, line, err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// CheckNodeFiles finds the mistakes in config.toml and app.toml that the SDK would report with no file
// or line, or pass over.
func CheckNodeFiles(home string) error {
	for _, name := range []string{"config.toml", "app.toml"} {
		path := filepath.Join(home, "config", name)
		data, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return err
		}
		var sections map[string]any
		if toml.Unmarshal(data, &sections) != nil {
			if err := decode(path, data, new(map[string]any)); err != nil {
				return err
			}
			return fmt.Errorf("the SDK cannot read %s as it is saved: save it as UTF-8 with no byte order mark, "+
				"with plain spaces and with LF or CRLF line ends", path)
		}
		if err := checkOwnSections(sections); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return nil
}

// checkOwnSections refuses a misspelt setting, whose default might delete what the operator meant to keep.
func checkOwnSections(sections map[string]any) error {
	known := map[string][]string{"history": historySettings}
	for _, s := range new(Streams).settings() {
		known["streams"] = append(known["streams"], s.name)
	}
	for _, section := range slices.Sorted(maps.Keys(sections)) {
		names, own := known[strings.ToLower(section)]
		given, _ := sections[section].(map[string]any)
		for _, name := range slices.Sorted(maps.Keys(given)) {
			if own && !slices.Contains(names, strings.ToLower(name)) {
				return fmt.Errorf("[%s] has no setting %.60q: it has %s", section, name, strings.Join(names, ", "))
			}
		}
	}
	return nil
}
