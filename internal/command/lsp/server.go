// Package lsp is a language server for Curry: diagnostics as the text changes,
// the type of a name on hover, and the way to its definition.
//
// Each change starts a new snapshot of all open documents, since one may import
// another. A snapshot analyzes a document at most once, when it is first asked to.
//
// It is a part of curryspec's implementation, not an API for other programs.
package lsp

import (
	"bufio"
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
	version    int32
	analysis   func() *compile.Analysis
}

type server struct {
	config  compile.Config
	version string
	current atomic.Pointer[snapshot]
	// changed wakes the publisher. Changes that come while it works are taken together.
	changed  chan struct{}
	shutdown atomic.Bool
	// client is nil until the request initialize.
	client atomic.Pointer[initializeParams]
}

// initializeParams has those of the client's abilities that matter here. One that
// the client does not mention is taken for granted.
type initializeParams struct {
	Capabilities struct {
		TextDocument struct {
			Hover              struct{ ContentFormat []protocol.MarkupKind }
			PublishDiagnostics struct{ RelatedInformation *bool }
		}
	}
}

const codeServerNotInitialized = -32002

// Serve answers one client until it exits. It is an error if the client has not
// asked for a shutdown first.
func Serve(ctx context.Context, stream io.ReadWriteCloser, config compile.Config, version string) error {
	config.Cache = &compile.Cache{}
	s := &server{config: config, version: version, changed: make(chan struct{}, 1)}
	s.current.Store(&snapshot{})
	conn := jsonrpc2.NewConn(ctx, &framing{WriteCloser: stream, in: bufio.NewReader(stream)},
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
	related := s.client.Load().Capabilities.TextDocument.PublishDiagnostics.RelatedInformation
	for _, uri := range slices.Sorted(maps.Keys(all)) {
		params := protocol.PublishDiagnosticsParams{URI: uri, Diagnostics: []protocol.Diagnostic{}}
		if doc := now[uri]; doc != nil {
			if version := uint32(doc.version); doc.version >= 0 {
				params.Version = &version
			}
			for _, d := range doc.analysis().Diagnostics.List {
				params.Diagnostics = append(params.Diagnostics, now.diagnostic(d, doc.path, related == nil || *related))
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

// handle keeps to the protocol's lifecycle: initialize, then anything, then shutdown and exit.
func (s *server) handle(_ context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
	refuse := func(code int64, message string) (any, error) {
		if request.Notif {
			return nil, nil
		}
		return nil, &jsonrpc2.Error{Code: code, Message: message}
	}
	switch initialized := s.client.Load() != nil; {
	case request.Method == protocol.MethodExit:
		return nil, conn.Close()
	case s.shutdown.Load():
		return refuse(jsonrpc2.CodeInvalidRequest, "the server has been shut down")
	case request.Method == protocol.MethodInitialize && initialized:
		return refuse(jsonrpc2.CodeInvalidRequest, "the server is initialized already")
	case request.Method == protocol.MethodInitialize:
		return s.initialize(request), nil
	case !initialized:
		return refuse(codeServerNotInitialized, "the server is not initialized yet")
	}
	switch request.Method {
	case protocol.MethodShutdown:
		s.shutdown.Store(true)
		return nil, nil
	case protocol.MethodTextDocumentDidOpen:
		return with(request, func(p protocol.DidOpenTextDocumentParams) any {
			d := p.TextDocument
			return s.edit(func(open snapshot) { open[d.URI] = &document{text: d.Text, version: d.Version} })
		})
	case protocol.MethodTextDocumentDidChange:
		return with(request, s.change)
	case protocol.MethodTextDocumentDidClose:
		return with(request, func(p protocol.DidCloseTextDocumentParams) any {
			return s.edit(func(open snapshot) { delete(open, p.TextDocument.URI) })
		})
	case protocol.MethodTextDocumentDidSave, protocol.MethodWorkspaceDidChangeWatchedFiles:
		return s.edit(func(snapshot) {}), nil // files that are not open may have changed
	case protocol.MethodTextDocumentHover:
		return with(request, s.hover)
	case protocol.MethodTextDocumentDefinition:
		return with(request, s.definition)
	}
	return refuse(jsonrpc2.CodeMethodNotFound, "curryspec does not offer "+request.Method)
}

func (s *server) initialize(request *jsonrpc2.Request) any {
	client := &initializeParams{}
	if request.Params != nil {
		_ = json.Unmarshal(*request.Params, client) // what cannot be read keeps its default
	}
	s.client.Store(client)
	yes, whole := true, protocol.TextDocumentSyncKindFull
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "curryspec", Version: &s.version},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync: protocol.TextDocumentSyncOptions{OpenClose: &yes, Change: &whole, Save: true},
			HoverProvider:    true, DefinitionProvider: true,
		},
	}
}

// change also applies edits of a range, though the server asks for whole texts.
func (s *server) change(p protocol.DidChangeTextDocumentParams) any {
	return s.edit(func(open snapshot) {
		var text string
		if doc := open[p.TextDocument.URI]; doc != nil {
			text = doc.text
		}
		for _, change := range p.ContentChanges {
			switch change := change.(type) {
			case protocol.TextDocumentContentChangeEventWhole:
				text = change.Text
			case protocol.TextDocumentContentChangeEvent:
				start := offsetOf(text, change.Range.Start)
				text = text[:start] + change.Text + text[max(start, offsetOf(text, change.Range.End)):]
			}
		}
		open[p.TextDocument.URI] = &document{text: text, version: p.TextDocument.Version}
	})
}

// edit starts a snapshot with changed texts. Its result is that of a notification.
func (s *server) edit(change func(snapshot)) any {
	next, config := maps.Clone(*s.current.Load()), s.config
	change(next)
	config.Sources = map[string]string{}
	for uri, doc := range next {
		path := pathOf(uri)
		config.Sources[path] = doc.text
		next[uri] = &document{path, doc.text, doc.version, sync.OnceValue(func() *compile.Analysis { return analyze(path, config) })}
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

func (open snapshot) nameAt(p protocol.TextDocumentPositionParams) (compile.Name, bool) {
	doc := open[p.TextDocument.URI]
	if doc == nil {
		return compile.Name{}, false
	}
	return doc.analysis().NameAt(offsetOf(doc.text, p.Position) - doc.markLength())
}

func (s *server) hover(p protocol.HoverParams) any {
	open := *s.current.Load()
	name, ok := open.nameAt(p.TextDocumentPositionParams)
	if !ok || name.Declaration == "" {
		return nil
	}
	content := protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: "```curry\n" + name.Declaration + "\n```"}
	if formats := s.client.Load().Capabilities.TextDocument.Hover.ContentFormat; len(formats) > 0 && !slices.Contains(formats, content.Kind) {
		content = protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: name.Declaration}
	}
	if name.Doc != "" {
		content.Value += "\n" + name.Doc
	}
	at := open.rangeOf(name.Span)
	return protocol.Hover{Contents: content, Range: &at}
}

func (s *server) definition(p protocol.DefinitionParams) any {
	open := *s.current.Load()
	if name, ok := open.nameAt(p.TextDocumentPositionParams); ok {
		if location, ok := open.locationOf(name.Definition); ok {
			return location
		}
	}
	return nil
}
