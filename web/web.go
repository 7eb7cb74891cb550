// Package web serves the trading page. Its bundle is committed, so that building appd needs only Go.
package web

import (
	"embed"
	"io/fs"
	"net/http"

	"github.com/clobchain/clobchain/internal/must"
)

// AssetsPrefix starts the path of every file but the page itself, which is at "/".
const AssetsPrefix = "/assets/"

// policy lets the page run only its own script and talk only to its node, and keeps it out of other pages' frames.
const policy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

//go:embed dist
var dist embed.FS

// Handler serves the page and its files.
func Handler() http.Handler {
	files := http.FileServerFS(must.Get(fs.Sub(dist, "dist")))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-cache")
		files.ServeHTTP(w, r)
	})
}
