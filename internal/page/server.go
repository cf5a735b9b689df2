// Package page serves the live page: an editor, the scheme, and the formulas. Like the command it has
// no method of its own.
//
// The server keeps no state. Each request brings the whole text of the family, and is worked under a
// budget of its own; a newer text cancels older work by hanging up. The text lives in the browser
// (assets/documents.js). The only file that is touched is the one that the server was given (file.go).
package page

import (
	"cmp"
	"context"
	"crypto/rand"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"path"
	"sync"
	"time"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/parallel/quota"
)

//go:embed assets
var assets embed.FS

// Config says what a server starts with, and what one request may use.
type Config struct {
	// Start is what the editor opens with. It may be empty.
	Start Start
	// Limits bound a derivation. A picture gets less time.
	Limits  quota.Limits
	Options induction.Options
	// Language is that of a browser that has not chosen one, or "" to go by the browser's own.
	Language string
}

// Server is a page that listens.
type Server struct {
	Config
	listener net.Listener
	// key is in the printed address, and opens the given file. Other users of the machine lack it.
	key     string
	working chan struct{} // a token for each request that is being worked
	saving  sync.Mutex
}

// These bounds are round numbers.
const (
	// mostRequestBytes leaves room for a worksheet with its pictures, in base64.
	mostRequestBytes = 32 << 20
	mostWorking      = 16
	pictureTime      = 10 * time.Second
	readingTime      = 30 * time.Second
)

// usualPort is tried first when any will do. A browser keeps drafts by port, so it finds them again there.
const usualPort = 28417

// Listen opens a port on 127.0.0.1. Port 0 picks a free one.
func Listen(port int, config Config) (*Server, error) {
	listener, err := net.Listen("tcp4", fmt.Sprint("127.0.0.1:", cmp.Or(port, usualPort)))
	if err != nil && port == 0 {
		listener, err = net.Listen("tcp4", "127.0.0.1:0")
	}
	if err != nil {
		return nil, err
	}
	return &Server{Config: config, listener: listener, key: rand.Text(), working: make(chan struct{}, mostWorking)}, nil
}

func (s *Server) origin() string { return "http://" + s.listener.Addr().String() }

// Address returns that of the page.
func (s *Server) Address() string {
	if s.Start.Path != "" {
		return s.origin() + "/?key=" + s.key
	}
	return s.origin() + "/"
}

// Serve answers until the context ends.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler: s.guarded(s.routes()), ReadHeaderTimeout: readingTime, IdleTimeout: readingTime, MaxHeaderBytes: 64 << 10,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	stop := context.AfterFunc(ctx, func() {
		s.saving.Lock() // a file that is being saved is finished first
		defer s.saving.Unlock()
		_ = server.Close() // there is no one left to tell
	})
	defer stop()
	err := server.Serve(s.listener)
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

func (s *Server) routes() http.Handler {
	files, _ := fs.Sub(assets, "assets") // embedded, so it cannot fail
	mux := http.NewServeMux()
	mux.Handle("GET /", withTypes(http.FileServerFS(files)))
	mux.HandleFunc("GET /built-in/{name}", builtInPicture)
	for name, answer := range map[string]func(*call) error{"start": s.start, "open": open, "save": s.save, "scheme": scheme, "bars": barForces, "picture": picture} {
		mux.Handle("POST /api/"+name, s.handler(quota.Limits{Time: pictureTime, Memory: s.Limits.Memory}, answer))
	}
	for name, answer := range map[string]func(*call) error{"formulas": formulas, "forces": forces, "curve": curve, "table": table, "claim": claim, "sequence": sequence, "report": wholeReport} {
		mux.Handle("POST /api/"+name, s.handler(s.Limits, answer))
	}
	return mux
}

// withTypes names the type of a file itself, since on Windows the registry may call a script plain text.
func withTypes(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if kind, known := map[string]string{".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}[path.Ext(r.URL.Path)]; known {
			w.Header().Set("Content-Type", kind+"; charset=utf-8")
		}
		next.ServeHTTP(w, r)
	})
}

// guarded refuses other hosts, which a rebound name would bring, and other sites' pages.
func (s *Server) guarded(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		origin, site := r.Header.Get("Origin"), r.Header.Get("Sec-Fetch-Site")
		isVisit := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
		isForeign := origin != "" && origin != s.origin() || site != "" && site != "same-origin" && !isVisit
		if "http://"+r.Host != s.origin() || isForeign {
			http.Error(w, "this server answers only its own page, at "+s.origin()+"/", http.StatusForbidden)
			return
		}
		for name, value := range map[string]string{
			"Content-Security-Policy": "default-src 'self'; style-src-attr 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
			"X-Content-Type-Options":  "nosniff", "Referrer-Policy": "same-origin", "Cache-Control": "no-cache", "Cross-Origin-Resource-Policy": "same-origin",
		} {
			w.Header().Set(name, value)
		}
		next.ServeHTTP(w, r)
	})
}
