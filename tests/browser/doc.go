// Package browser tests the page of "curryspec explain --html" in Chromium. It is
// a module of its own, so that curryspec does not depend on a browser's driver.
//
// The tests need chromium on the PATH. With -screenshots DIR they also save what
// they see, which is where docs/explain.png comes from.
package browser
