package lsp

import (
	"bufio"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/curryspec/curryspec/internal/driver/compile"
)

func TestLifecycle(t *testing.T) {
	c := connect(t, compile.Config{})
	hover := c.at("A.curry", 0, 0)
	for i, step := range []struct {
		method string
		code   int64
	}{
		{"textDocument/hover", -32002}, {"shutdown", -32002}, {"initialize", 0}, {"initialize", -32600},
		{"textDocument/hover", 0}, {"$/other", -32601}, {"shutdown", 0}, {"textDocument/hover", -32600}, {"shutdown", -32600},
	} {
		refusal := &jsonrpc2.Error{}
		if err := c.conn.Call(t.Context(), step.method, hover, nil); err != nil && !errors.As(err, &refusal) || refusal.Code != step.code {
			t.Errorf("step %d, %s: got %v, want the code %d", i, step.method, err, step.code)
		}
	}
}

func TestFaultyMessagesAreAnswered(t *testing.T) {
	ours, theirs := net.Pipe()
	go func() { _ = Serve(t.Context(), theirs, compile.Config{}, "test") }()
	replies := bufio.NewReader(ours)
	for _, step := range []struct {
		body string
		code int64
	}{{`{"id": 1,`, -32700}, {`7`, -32600}, {`{"jsonrpc": "2.0", "id": "a", "method": "initialize"}` + "\n", 0}} {
		if _, err := fmt.Fprintf(ours, "Content-Type: application/vscode-jsonrpc\r\ncontent-length:%d\r\n\r\n%s", len(step.body), step.body); err != nil {
			t.Fatal(err)
		}
		var reply struct{ Error jsonrpc2.Error }
		if err := (jsonrpc2.VSCodeObjectCodec{}).ReadObject(replies, &reply); err != nil || reply.Error.Code != step.code {
			t.Errorf("%s: got %+v (%v), want the code %d", step.body, reply, err, step.code)
		}
	}
	_ = ours.Close()
}

func TestLineEnds(t *testing.T) {
	for _, layout := range []string{"%s\n%s\n", "%s\r\n%s", "%s\r%s\r", "\uFEFF%s\n%s", "%s {-\r-} ; %s\n"} {
		c := start(t)
		text := fmt.Sprintf(layout, "limit = 'a'", "x = limit")
		c.open("A.curry", text)
		var definition protocol.Location
		c.call("textDocument/definition", c.at("A.curry", 1, 9), &definition)
		want := protocol.Position{Character: uint32(strings.Count(text, "\uFEFF"))}
		var hover struct{ Range protocol.Range }
		c.call("textDocument/hover", c.at("A.curry", 1, 9), &hover)
		if definition.URI == "" || definition.Range.Start != want || text[offsetOf(text, hover.Range.Start):offsetOf(text, hover.Range.End)] != "limit" {
			t.Errorf("%q: the definition is at %+v, and the use at %+v", text, definition, hover)
		}
	}
}

func TestOpenImportUnderRelativeFolder(t *testing.T) {
	c := connect(t, compile.Config{ImportDirs: []string{"lib"}})
	if err := os.MkdirAll(filepath.Join(c.dir, "lib"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Chdir(c.dir)
	c.call("initialize", object{}, nil)
	c.open("lib/Empty.curry", "")
	c.open("lib/Rates.curry", "fresh = 'a'\n")
	if found := c.open("app/Main.curry", "import Empty (); import Rates\nx = fresh\n"); len(found) != 0 {
		t.Errorf("got %+v", found)
	}
}

func TestClientsWishes(t *testing.T) {
	c := connect(t, compile.Config{})
	c.call("initialize", object{"capabilities": object{"textDocument": object{
		"hover": object{"contentFormat": []string{"plaintext"}}, "publishDiagnostics": object{"relatedInformation": false},
	}}}, nil)
	if found := c.open("A.curry", "data T = A | A\n"); len(found) != 1 || found[0].RelatedInformation != nil || !strings.Contains(found[0].Message, "first definition") {
		t.Errorf("got %+v, want the note within the message", found)
	}
	edit := object{"range": protocol.Range{Start: protocol.Position{Character: 13}, End: protocol.Position{Character: 14}}, "text": "B"}
	if found := c.send("didChange", object{"textDocument": object{"uri": c.uri("A.curry")}, "contentChanges": []object{edit}}, "A.curry"); len(found) != 0 {
		t.Errorf("after an edit of a range, got %+v", found)
	}
	var hover struct{ Contents protocol.MarkupContent }
	if c.call("textDocument/hover", c.at("A.curry", 0, 13), &hover); hover.Contents != (protocol.MarkupContent{Kind: "plaintext", Value: "B :: T"}) {
		t.Errorf("got %+v, want plain text", hover)
	}
}

func TestDocumentWithoutFileKeepsItsURI(t *testing.T) {
	c := start(t)
	doc := object{"uri": "untitled:Untitled-1", "text": "a = 'a'\nb = a\n"}
	if err := c.conn.Notify(t.Context(), "textDocument/didOpen", object{"textDocument": doc}); err != nil {
		t.Fatal(err)
	}
	var location protocol.Location
	if c.call("textDocument/definition", object{"textDocument": doc, "position": object{"line": 1, "character": 4}}, &location); location.URI != doc["uri"] {
		t.Errorf("the definition is at %+v", location)
	}
}
