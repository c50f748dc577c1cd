package lsp

import (
	"context"
	"encoding/json"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/curryspec/curryspec/internal/driver/compile"
)

type object = map[string]any

type client struct {
	*testing.T
	conn      *jsonrpc2.Conn
	dir       string
	published chan protocol.PublishDiagnosticsParams
	ended     chan error
}

func start(t *testing.T) *client {
	c := connect(t, compile.Config{})
	c.call("initialize", object{}, nil)
	return c
}

func connect(t *testing.T, config compile.Config) *client {
	ours, theirs := net.Pipe()
	c := &client{T: t, dir: filepath.Join(t.TempDir(), "a café"), published: make(chan protocol.PublishDiagnosticsParams, 100), ended: make(chan error, 1)}
	go func() { c.ended <- Serve(t.Context(), theirs, config, "test") }()
	c.conn = jsonrpc2.NewConn(t.Context(), jsonrpc2.NewBufferedStream(ours, jsonrpc2.VSCodeObjectCodec{}),
		jsonrpc2.HandlerWithError(func(_ context.Context, _ *jsonrpc2.Conn, r *jsonrpc2.Request) (any, error) {
			var params protocol.PublishDiagnosticsParams
			err := json.Unmarshal(*r.Params, &params)
			c.published <- params
			return nil, err
		}))
	return c
}

func (c *client) uri(name string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(c.dir, name)), "/")}).String()
}

func (c *client) call(method string, params, result any) {
	if err := c.conn.Call(c.Context(), method, params, result); err != nil {
		c.Fatal(err)
	}
}

// send notifies the server, and returns its next diagnostics for a file.
func (c *client) send(method string, params object, about string) []protocol.Diagnostic {
	if err := c.conn.Notify(c.Context(), "textDocument/"+method, params); err != nil {
		c.Fatal(err)
	}
	for {
		if p := <-c.published; p.URI == c.uri(about) {
			return p.Diagnostics
		}
	}
}

func (c *client) open(name, text string) []protocol.Diagnostic {
	return c.send("didOpen", object{"textDocument": object{"uri": c.uri(name), "text": text}}, name)
}

func (c *client) at(name string, line, character int) object {
	return object{"textDocument": object{"uri": c.uri(name)}, "position": object{"line": line, "character": character}}
}

func TestDiagnosticsFollowTheText(t *testing.T) {
	c := start(t)
	c.open("A.curry", "module A where\nlimit = 'a'\n")
	found := c.open("B.curry", "import A\nx = (\"𝄞\", not limit)\n")
	if len(found) != 1 || found[0].Range.Start != (protocol.Position{Line: 1, Character: 15}) || !strings.Contains(found[0].Message, "Bool") {
		t.Fatalf("got %+v, want a type error at 1:15", found)
	}
	if related := found[0].RelatedInformation; len(related) != 1 || related[0].Location.URI != c.uri("A.curry") {
		t.Errorf("got the notes %+v, want one in A.curry", related)
	}
	change := object{"textDocument": object{"uri": c.uri("A.curry")}, "contentChanges": []object{{"text": "module A where\nlimit = True\n"}}}
	if found := c.send("didChange", change, "B.curry"); len(found) != 0 {
		t.Errorf("after the import was mended, got %+v", found)
	}
	if found := c.send("didClose", object{"textDocument": object{"uri": c.uri("A.curry")}}, "B.curry"); len(found) != 1 {
		t.Errorf("after the unsaved import was closed, got %+v", found)
	}
}

func TestHoverAndDefinition(t *testing.T) {
	c := start(t)
	c.open("A.curry", "--- Twice.\ntwice f x = f (f x)\nwrong :: String\nwrong = twice not 'a'\n")
	for _, test := range []struct {
		line, character int
		want            string
	}{
		{3, 10, "```curry\ntwice :: (a -> a) -> a -> a\n```\nTwice."},
		{1, 12, "```curry\nf :: a -> a\n```"},
		{2, 9, "```curry\ntype String\n```"},
		{0, 5, ""},
		{99, 99, ""},
	} {
		var hover struct{ Contents protocol.MarkupContent }
		if c.call("textDocument/hover", c.at("A.curry", test.line, test.character), &hover); !strings.HasPrefix(hover.Contents.Value, test.want) ||
			test.want == "" && hover.Contents.Value != "" {
			t.Errorf("at %d:%d got %q, want %q", test.line, test.character, hover.Contents.Value, test.want)
		}
	}
	var location protocol.Location
	if c.call("textDocument/definition", c.at("A.curry", 1, 17), &location); location.URI != c.uri("A.curry") || location.Range.Start.Character != 8 {
		t.Errorf("the definition of x is at %+v", location)
	}
	c.call("textDocument/definition", c.at("A.curry", 3, 15), &location)
	text, err := os.ReadFile(pathOf(location.URI))
	if err != nil || !strings.HasPrefix(string(text)[offsetOf(string(text), location.Range.Start):], "not True") {
		t.Errorf("the definition of not is at %+v (%v)", location, err)
	}
}

func TestBadRequestsAndShutdown(t *testing.T) {
	c := start(t)
	for method, params := range map[string]any{"textDocument/rename": object{}, "textDocument/hover": 7} {
		if err := c.conn.Call(t.Context(), method, params, nil); err == nil {
			t.Errorf("%s with %v was accepted", method, params)
		}
	}
	c.call("shutdown", nil, nil)
	if err := c.conn.Notify(t.Context(), "exit", nil); err != nil {
		t.Fatal(err)
	}
	if err := <-c.ended; err != nil {
		t.Error(err)
	}
}

func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		t.Skip("Neovim is not installed")
	}
	dir := t.TempDir()
	server := filepath.Join(dir, "curryspec.exe")
	if out, err := exec.Command("go", "build", "-o", server, "../../../cmd/curryspec").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	nvim := exec.CommandContext(ctx, "nvim", "--clean", "--headless", "-n", "-c", "luafile testdata/client.lua", "-c", "qall!", filepath.Join(dir, "M.curry"))
	nvim.Env = append(os.Environ(), "XDG_STATE_HOME="+dir, "XDG_CACHE_HOME="+dir, "SERVER="+server)
	if out, err := nvim.CombinedOutput(); err != nil || !strings.Contains(string(out), "all answers are right") {
		t.Fatalf("%v\n%s", err, out)
	}
}
