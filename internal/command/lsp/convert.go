package lsp

import (
	"iter"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/curryspec/curryspec/internal/driver/libcache"
	"github.com/curryspec/curryspec/source"
)

// pathOf returns the path of a document. One without a file gets a name in the working directory.
func pathOf(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return url.PathEscape(uri)
	}
	if host := u.Host; host != "" && host != "localhost" && filepath.Separator == '\\' {
		return filepath.FromSlash("//" + host + u.Path)
	}
	if drive := strings.TrimPrefix(u.Path, "/"); filepath.VolumeName(drive) != "" {
		return filepath.FromSlash(drive)
	}
	return filepath.Clean(filepath.FromSlash(u.Path))
}

// documentOf returns the open document that a file is, with its URI.
func (open snapshot) documentOf(file *source.File) (string, *document) {
	absolute, _ := filepath.Abs(file.Name)
	for uri, doc := range open {
		if !file.Library && (doc.path == file.Name || doc.path == absolute) {
			return uri, doc
		}
	}
	return "", nil
}

// locationOf names an open document by the client's own URI, which may be spelled in several ways.
func (open snapshot) locationOf(at source.Span) (location protocol.Location, ok bool) {
	if !at.Known() {
		return location, false
	}
	location.Range = open.rangeOf(at)
	if uri, doc := open.documentOf(at.File); doc != nil {
		location.URI = uri
		return location, true
	}
	path, err := filepath.Abs(at.File.Name)
	if at.File.Library {
		path, err = libcache.Open().Source(at.File)
	} else if err == nil {
		_, err = os.Stat(path) // a package's configModule may have no file
	}
	location.URI = (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	return location, err == nil
}

// The protocol counts lines from 0, and columns in units of UTF-16. A line ends with
// LF, CRLF or CR. The compiler's offsets do not count a byte-order mark.

const byteOrderMark = "\uFEFF"

// positions yields the offset and the position of each character, and of the end.
func positions(text string) iter.Seq2[int, protocol.Position] {
	return func(yield func(int, protocol.Position) bool) {
		var at protocol.Position
		for offset, r := range text {
			if !yield(offset, at) {
				return
			}
			if r == '\n' || r == '\r' && !strings.HasPrefix(text[offset+1:], "\n") {
				at = protocol.Position{Line: at.Line + 1}
			} else {
				at.Character += uint32(utf16.RuneLen(r))
			}
		}
		yield(len(text), at)
	}
}

// offsetOf returns the byte offset of a position. One beyond its line means the line's end.
func offsetOf(text string, p protocol.Position) int {
	for offset, at := range positions(text) {
		if at.Line == p.Line && (at.Character >= p.Character || offset < len(text) && (text[offset] == '\n' || text[offset] == '\r')) {
			return offset
		}
	}
	return len(text)
}

// markLength returns the length of the document's byte-order mark, or 0.
func (doc *document) markLength() int {
	return len(doc.text) - len(strings.TrimPrefix(doc.text, byteOrderMark))
}

func (open snapshot) rangeOf(at source.Span) (r protocol.Range) {
	text, start, end := at.File.Text, int(at.Start), int(at.End)
	if _, doc := open.documentOf(at.File); doc != nil {
		text, start, end = doc.text, start+doc.markLength(), end+doc.markLength()
	}
	for offset, p := range positions(text) {
		if offset > end {
			break
		}
		if r.End = p; offset <= start {
			r.Start = p
		}
	}
	return r
}

// diagnostic converts a message for the document at path. One about another
// file stands at the document's start, and leads to its real place.
func (open snapshot) diagnostic(d *source.Diagnostic, path string, related bool) protocol.Diagnostic {
	severity, origin := protocol.DiagnosticSeverityError, "curryspec"
	if d.Severity == source.Warning {
		severity = protocol.DiagnosticSeverityWarning
	}
	converted, notes := protocol.Diagnostic{Severity: &severity, Source: &origin, Message: d.Message}, d.Notes
	if d.Span.Known() && d.Span.File.Name == path {
		converted.Range = open.rangeOf(d.Span)
	} else if d.Span.Known() {
		converted.Message = d.Span.Place() + ": " + d.Message
		if related {
			notes = append([]source.Note{{Span: d.Span, Message: d.Message}}, notes...)
		}
	}
	for _, hint := range d.Hints {
		converted.Message += "\nhint: " + hint
	}
	for _, note := range notes {
		if !related {
			converted.Message += "\n" + note.Span.Place() + ": " + note.Message
		} else if location, ok := open.locationOf(note.Span); ok {
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: location, Message: note.Message})
		}
	}
	return converted
}
