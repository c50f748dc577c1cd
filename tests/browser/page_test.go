package browser

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save screenshots in this folder")

var (
	binary  string
	browser context.Context
)

const root = "../.."

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "curryspec-browser")
	if err != nil {
		log.Panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	binary = filepath.Join(dir, "curryspec")
	if output, err := exec.Command("go", "build", "-C", root, "-o", binary, "./cmd/curryspec").CombinedOutput(); err != nil {
		log.Panicf("go build: %v\n%s", err, output)
	}
	// The sandbox does not start as root, and the pages are the tests' own.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.WSURLReadTimeout(patience))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	defer stop()
	browser, _ = chromedp.NewContext(allocator)
	if err := chromedp.Run(browser); err != nil {
		log.Panicf("these tests need chromium: %v", err)
	}
	defer func() { _ = chromedp.Cancel(browser) }()
	m.Run()
}

// patience only keeps a page that hangs from holding up the run.
const patience = 3 * time.Minute

// A page is a tab that shows an explanation.
type page struct {
	*testing.T
	ctx context.Context
}

// open explains a program, and loads the page. An exception, a breach of the
// page's policy or a request for anything else fails the test.
func open(t *testing.T, args ...string) page {
	path := filepath.Join(t.TempDir(), "page.html")
	explain := exec.Command(binary, append([]string{"explain", "--html", path}, args...)...)
	explain.Dir = root
	if output, err := explain.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	tab, closeTab := chromedp.NewContext(browser)
	t.Cleanup(closeTab)
	ctx, cancel := context.WithTimeout(tab, patience)
	t.Cleanup(cancel)
	chromedp.ListenTarget(ctx, func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			t.Errorf("exception: %v", e.ExceptionDetails)
		case *cdplog.EventEntryAdded:
			t.Errorf("console: %s", e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if e.Request.URL != "file://"+path {
				t.Errorf("the page requests %s", e.Request.URL)
			}
		}
	})
	p := page{t, ctx}
	p.do(chromedp.EmulateViewport(1200, 720), chromedp.Navigate("file://"+path))
	return p
}

func (p page) do(actions ...chromedp.Action) {
	p.Helper()
	if err := chromedp.Run(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

// value returns the value of a JavaScript expression, as fmt prints it.
func (p page) value(script string) string {
	p.Helper()
	var result any
	p.do(chromedp.Evaluate(script, &result))
	return fmt.Sprint(result)
}

func (p page) expect(script, want string) {
	p.Helper()
	if got := p.value(script); got != want {
		p.Errorf("%s\n got %q\nwant %q", script, got, want)
	}
}

// text is the script for the text of all elements that match a selector.
func text(selector string) string {
	return fmt.Sprintf("[...document.querySelectorAll(%q)].map(e => e.textContent).join('')", selector)
}

func count(selector string) string {
	return fmt.Sprintf("document.querySelectorAll(%q).length", selector)
}

// click clicks with the mouse on the first character of part, within the first occurrence of context in a pane.
func (p page) click(pane, context, part string) {
	p.Helper()
	args, _ := json.Marshal([]string{pane, context, part})
	var at [2]float64
	p.do(chromedp.Evaluate(fmt.Sprintf(`(([pane, context, part]) => {
		const body = document.querySelector(pane + ' .text'), start = body.textContent.indexOf(context);
		if (start < 0) throw new Error('the pane lacks ' + context);
		let offset = start + context.indexOf(part), piece = body.firstChild;
		for (; offset >= piece.textContent.length; piece = piece.nextSibling) offset -= piece.textContent.length;
		piece.scrollIntoView({block: 'nearest'});
		const range = new Range();
		range.setStart(piece.firstChild, offset);
		range.setEnd(piece.firstChild, offset + 1);
		const box = range.getBoundingClientRect();
		return [box.left + box.width / 2, box.top + box.height / 2];
	})(%s)`, args), &at))
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (p page) focus(selector string) { p.do(chromedp.Focus(selector, chromedp.ByQuery)) }

func (p page) press(keys ...string) {
	p.Helper()
	for _, key := range keys {
		p.do(chromedp.KeyEvent(key))
	}
}

func (p page) prefer(scheme string) {
	p.do(emulation.SetEmulatedMedia().WithFeatures([]*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}))
}

func (p page) screenshot(name string) {
	if *screenshots == "" {
		return
	}
	var image []byte
	p.do(chromedp.CaptureScreenshot(&image))
	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), image, 0o600); err != nil {
		p.Fatal(err)
	}
}

// clickOn clicks the middle of an element. Scrolling and resizing redraw the tree in the next frame,
// and a click that spans a redraw is lost, so it waits for that first.
func (p page) clickOn(selector string) {
	p.Helper()
	var at [2]float64
	p.do(chromedp.Evaluate(fmt.Sprintf(`(async selector => {
		document.querySelector(selector).scrollIntoView({block: 'nearest'});
		for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
		const box = document.querySelector(selector).getBoundingClientRect();
		return [box.left + box.width / 2, box.top + box.height / 2];
	})(%q)`, selector), &at, func(e *runtime.EvaluateParams) *runtime.EvaluateParams { return e.WithAwaitPromise(true) }))
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}
