// Package lsp is a language server for Curry: diagnostics as the text changes,
// the type of a name on hover, and the way to its definition.
//
// Each change starts a new snapshot of all open documents, since one may import
// another. A snapshot analyzes a document at most once, when it is first asked to.
//
// It is a part of curryspec's implementation, not an API for other programs.
package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

// A snapshot has the open documents at one moment, by their URI. It is immutable.
type snapshot map[string]*document

type document struct {
	path, text string
	analysis   func() *compile.Analysis
}

type server struct {
	config  compile.Config
	version string
	current atomic.Pointer[snapshot]
	// changed wakes the publisher. Changes that come while it works are taken together.
	changed  chan struct{}
	shutdown atomic.Bool
}

// Serve answers one client until it exits. It is an error if the client has not
// asked for a shutdown first.
func Serve(ctx context.Context, stream io.ReadWriteCloser, config compile.Config, version string) error {
	s := &server{config: config, version: version, changed: make(chan struct{}, 1)}
	s.current.Store(&snapshot{})
	conn := jsonrpc2.NewConn(ctx, jsonrpc2.NewBufferedStream(stream, jsonrpc2.VSCodeObjectCodec{}),
		jsonrpc2.HandlerWithError(s.handle).SuppressErrClosed())
	published := snapshot{}
	for {
		select {
		case <-s.changed:
			published = s.publish(ctx, conn, published)
		case <-conn.DisconnectNotify():
			if !s.shutdown.Load() {
				return errors.New("the editor left without a shutdown request")
			}
			return nil
		}
	}
}

// publish sends the diagnostics of all open documents, and clears those of closed ones.
func (s *server) publish(ctx context.Context, conn *jsonrpc2.Conn, before snapshot) snapshot {
	now, all := *s.current.Load(), maps.Clone(before)
	maps.Copy(all, now)
	for _, uri := range slices.Sorted(maps.Keys(all)) {
		params := protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: []protocol.Diagnostic{}}
		if doc := now[uri]; doc != nil {
			for _, d := range doc.analysis().Diagnostics.List {
				params.Diagnostics = append(params.Diagnostics, diagnostic(d, doc.path))
			}
		}
		if conn.Notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, params) != nil {
			break // the connection has ended
		}
	}
	return now
}

// with decodes the parameters of a message for its handler.
func with[P any](request *jsonrpc2.Request, handler func(P) any) (any, error) {
	var params P
	if request.Params == nil || json.Unmarshal(*request.Params, &params) != nil {
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "cannot read the parameters of " + request.Method}
	}
	return handler(params), nil
}

func (s *server) handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
	switch request.Method {
	case protocol.MethodInitialize:
		yes, whole := true, protocol.TextDocumentSyncKindFull
		return protocol.InitializeResult{
			ServerInfo: &protocol.InitializeResultServerInfo{Name: "curryspec", Version: &s.version},
			Capabilities: protocol.ServerCapabilities{
				TextDocumentSync: protocol.TextDocumentSyncOptions{OpenClose: &yes, Change: &whole, Save: true},
				HoverProvider:    true, DefinitionProvider: true,
			},
		}, nil
	case protocol.MethodShutdown:
		s.shutdown.Store(true)
		return nil, nil
	case protocol.MethodExit:
		return nil, conn.Close()
	case protocol.MethodTextDocumentDidOpen:
		return with(request, func(p protocol.DidOpenTextDocumentParams) any {
			return s.edit(func(texts map[string]string) { texts[p.TextDocument.URI] = p.TextDocument.Text })
		})
	case protocol.MethodTextDocumentDidChange:
		return with(request, func(p protocol.DidChangeTextDocumentParams) any {
			return s.edit(func(texts map[string]string) {
				for _, change := range p.ContentChanges {
					if whole, ok := change.(protocol.TextDocumentContentChangeEventWhole); ok {
						texts[p.TextDocument.URI] = whole.Text
					}
				}
			})
		})
	case protocol.MethodTextDocumentDidClose:
		return with(request, func(p protocol.DidCloseTextDocumentParams) any {
			return s.edit(func(texts map[string]string) { delete(texts, p.TextDocument.URI) })
		})
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		return s.edit(func(map[string]string) {}), nil // files that are not open may have changed
	case protocol.MethodTextDocumentHover:
		return with(request, s.hover)
	case protocol.MethodTextDocumentDefinition:
		return with(request, s.definition)
	}
	if request.Notif {
		return nil, nil
	}
	return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "curryspec does not offer " + request.Method}
}

// edit starts a snapshot with changed texts. Its result is that of a notification.
func (s *server) edit(change func(textsByURI map[string]string)) any {
	texts := map[string]string{}
	for uri, doc := range *s.current.Load() {
		texts[uri] = doc.text
	}
	change(texts)
	next, config := snapshot{}, s.config
	config.Sources = map[string]string{}
	for uri, text := range texts {
		path := pathOf(uri)
		config.Sources[path] = text
		next[uri] = &document{path, text, sync.OnceValue(func() *compile.Analysis { return analyze(path, config) })}
	}
	s.current.Store(&next)
	select {
	case s.changed <- struct{}{}:
	default:
	}
	return nil
}

// analyze shows a bug in the front end as a diagnostic, so that the server lives on.
func analyze(path string, config compile.Config) (a *compile.Analysis) {
	if err := pipeline.Guard("the front end", func() error { a = compile.Analyze(path, config); return nil }); err != nil {
		a = &compile.Analysis{}
		a.Diagnostics.Errorf(source.Span{}, "%v", err)
	}
	return a
}

func (s *server) nameAt(p protocol.TextDocumentPositionParams) (compile.Name, bool) {
	doc := (*s.current.Load())[p.TextDocument.URI]
	if doc == nil {
		return compile.Name{}, false
	}
	return doc.analysis().NameAt(offsetOf(doc.text, p.Position))
}

func (s *server) hover(p protocol.HoverParams) any {
	name, ok := s.nameAt(p.TextDocumentPositionParams)
	if !ok || name.Declaration == "" {
		return nil
	}
	text, at := "```curry\n"+name.Declaration+"\n```", rangeOf(name.Span)
	if name.Doc != "" {
		text += "\n" + name.Doc
	}
	return protocol.Hover{Contents: protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}, Range: &at}
}

func (s *server) definition(p protocol.DefinitionParams) any {
	if name, ok := s.nameAt(p.TextDocumentPositionParams); ok {
		if location, ok := locationOf(name.Definition); ok {
			return location
		}
	}
	return nil
}
