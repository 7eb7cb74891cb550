// Package openapi serves the description of the node's REST routes, which "make proto" generates.
package openapi

import (
	_ "embed"
	"net/http"
	"strings"
	"time"
)

// Path is where the REST server has the description.
const Path = "/openapi.json"

//go:embed openapi.json
var description string

// Serve answers with the description.
func Serve(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	http.ServeContent(w, r, Path, time.Time{}, strings.NewReader(description))
}
