package lsp

import (
	"net/url"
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
	if drive := strings.TrimPrefix(u.Path, "/"); filepath.VolumeName(drive) != "" {
		return filepath.FromSlash(drive)
	}
	return filepath.Clean(filepath.FromSlash(u.Path))
}

func locationOf(at source.Span) (location protocol.Location, ok bool) {
	if !at.Known() {
		return location, false
	}
	path, err := filepath.Abs(at.File.Name)
	if at.File.Library {
		path, err = libcache.Open().Source(at.File)
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return protocol.Location{URI: uri.String(), Range: rangeOf(at)}, err == nil
}

// The protocol counts lines from 0, and columns in units of UTF-16.

func rangeOf(at source.Span) protocol.Range {
	position := func(offset int32) protocol.Position {
		line, _ := at.File.Position(int(offset))
		_, start := at.File.Line(line)
		units := utf16.Encode([]rune(at.File.Text[start:offset]))
		return protocol.Position{Line: uint32(line - 1), Character: uint32(len(units))}
	}
	return protocol.Range{Start: position(at.Start), End: position(at.End)}
}

// offsetOf returns the byte offset of a position, in the text without a byte-order mark.
func offsetOf(text string, p protocol.Position) int {
	text = strings.TrimPrefix(text, "\uFEFF")
	var at protocol.Position
	for offset, r := range text {
		switch {
		case at.Line == p.Line && (at.Character >= p.Character || r == '\n'):
			return offset
		case r == '\n':
			at = protocol.Position{Line: at.Line + 1}
		default:
			at.Character += uint32(utf16.RuneLen(r))
		}
	}
	return len(text)
}

// diagnostic converts a message for the document at path. One about another
// file stands at the document's start, and leads to its real place.
func diagnostic(d *source.Diagnostic, path string) protocol.Diagnostic {
	severity, origin := protocol.DiagnosticSeverityError, "curryspec"
	if d.Severity == source.Warning {
		severity = protocol.DiagnosticSeverityWarning
	}
	converted, notes := protocol.Diagnostic{Severity: &severity, Source: &origin, Message: d.Message}, d.Notes
	if d.Span.Known() && d.Span.File.Name == path {
		converted.Range = rangeOf(d.Span)
	} else if d.Span.Known() {
		converted.Message = d.Span.Place() + ": " + d.Message
		notes = append([]source.Note{{Span: d.Span, Message: d.Message}}, notes...)
	}
	for _, hint := range d.Hints {
		converted.Message += "\nhint: " + hint
	}
	for _, note := range notes {
		if location, ok := locationOf(note.Span); ok {
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: location, Message: note.Message})
		}
	}
	return converted
}
