// Package packaging tests the binary as it is shipped, which has to be compiled apart from the tests, and follows the README and the guide with it.
package packaging
