package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"net/textproto"
	"strconv"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// A framing carries messages by the base protocol. Unlike jsonrpc2's own, it reads
// headers in any letter case, and answers a faulty message without hanging up.
type framing struct {
	io.WriteCloser
	in      *bufio.Reader
	writing sync.Mutex
}

func (f *framing) WriteObject(message any) error {
	f.writing.Lock()
	defer f.writing.Unlock()
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(f.WriteCloser, message)
}

func (f *framing) ReadObject(message any) error {
	for {
		header, err := textproto.NewReader(f.in).ReadMIMEHeader()
		if err != nil {
			return err
		}
		length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
		if err != nil {
			return errors.New("a message has no Content-Length")
		}
		body, err := io.ReadAll(io.LimitReader(f.in, int64(length)))
		if err != nil {
			return err
		}
		fault := json.Unmarshal(body, message)
		if fault == nil {
			return nil
		}
		code := int64(jsonrpc2.CodeInvalidRequest)
		if !json.Valid(body) {
			code = jsonrpc2.CodeParseError
		}
		reply := map[string]any{"jsonrpc": "2.0", "id": nil, "error": jsonrpc2.Error{Code: code, Message: fault.Error()}}
		if err := f.WriteObject(reply); err != nil {
			return err
		}
	}
}
