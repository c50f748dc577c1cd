// Package tests holds the tests that cross passes. See docs/testing.md.
//
//   - cases_test.go runs the programs of testdata/cases against their expected output.
//   - random_test.go compares the judge with every way of running a random program.
//   - script_test.go runs the commands as a user does.
//   - manual_test.go runs the commands that the manual shows.
//   - layout_test.go holds the packages to their import order.
package tests
