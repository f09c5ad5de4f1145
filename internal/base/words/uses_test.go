package words

import (
	"go/ast"
	goparser "go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"text/template/parse"

	"github.com/mintmark/mintmark/internal/base/event"
	"github.com/mintmark/mintmark/web"
)

// use is a place that names a message. An id that ends in a dot is completed at run time.
type use struct {
	where, id    string
	placeholders []string
}

// aboutNobody are the types of event that no user sees in their activity.
const aboutNobody = `client.locked client.created client.updated client.deleted client.secret_rotated client.registered client.blocked
	client.unblocked user.imported user.deleted group.created group.updated group.deleted key.rotated key.rotation_asked key.revoked
	org.renamed org.deleted org.plan_changed org.invitation_sent org.invitation_withdrawn webhook.test audit.exported
	user.invited user.invitation_withdrawn`

func TestEveryMessageIsUsedWithItsPlaceholders(t *testing.T) {
	endings := map[string][]string{
		"month.": strings.Fields("1 2 3 4 5 6 7 8 9 10 11 12"),
		"role.":  {"admin", "member", "viewer"},
		"event.": slices.DeleteFunc(event.Types(), func(name string) bool { return slices.Contains(strings.Fields(aboutNobody), name) }),
	}
	unused := maps.Clone(englishFile().messages)
	for _, u := range slices.Concat(usesInGo(t), usesInTemplates(t)) {
		ends, completed := endings[u.id]
		if !completed {
			ends = []string{""}
		}
		for _, end := range ends {
			m := englishFile().messages[u.id+end]
			delete(unused, u.id+end)
			if slices.Sort(u.placeholders); m == nil {
				t.Errorf("%s: there is no message %s", u.where, u.id+end)
			} else if !slices.Equal(u.placeholders, placeholders(m)) {
				t.Errorf("%s: %s is given %v, and has %v", u.where, m.ID, u.placeholders, placeholders(m))
			}
		}
	}
	for id := range unused {
		t.Errorf("nothing uses the message %s", id)
	}
}

// The console is in English, and so are the parts that only it uses.
func TestNoTemplateHasWordsOfItsOwn(t *testing.T) {
	actionRE, tagRE := regexp.MustCompile(`(?s)\{\{define "(field state|support link)"\}\}.*?\n\n|\{\{.*?\}\}`), regexp.MustCompile(`<[^>]*>|JWKS|OpenAPI`)
	spokenRE := regexp.MustCompile(`(?:aria-label|alt|title|placeholder)="([^"]*)"`)
	for _, pattern := range []string{"pages/*.html", "pages/account/*", "pages/shared/*", "mail/*"} {
		files, _ := fs.Glob(web.FS, pattern)
		if len(files) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, file := range files {
			content, _ := web.FS.ReadFile(file)
			markup := actionRE.ReplaceAllString(string(content), "")
			text := tagRE.ReplaceAllString(markup, " ")
			for _, attribute := range spokenRE.FindAllStringSubmatch(markup, -1) {
				text += " " + attribute[1]
			}
			if wordRE.MatchString(text) && !strings.HasPrefix(file, "pages/shared/console_") {
				t.Errorf("%s has text that is not a message: %s", file, strings.Fields(text))
			}
		}
	}
}

// newUse takes a call's arguments from the id on, with "" for those that are not literals.
func newUse(where string, arguments []string) use {
	u := use{where: where, id: arguments[0]}
	for i := 1; i < len(arguments); i += 2 {
		u.placeholders = append(u.placeholders, "{"+arguments[i]+"}")
	}
	return u
}

func usesInGo(t *testing.T) (uses []use) {
	files := token.NewFileSet()
	visit := func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := goparser.ParseFile(files, name, nil, goparser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if call, ok := node.(*ast.CallExpr); ok && !call.Ellipsis.IsValid() {
				if arguments := messageArguments(file.Name.Name, call); arguments != nil {
					uses = append(uses, newUse(files.Position(call.Pos()).String(), arguments))
				}
			}
		}
		return nil
	}
	for _, folder := range []string{"cmd", "internal", "server"} {
		if err := filepath.WalkDir(filepath.Join("../../..", folder), visit); err != nil {
			t.Fatal(err)
		}
	}
	return uses
}

// messageArguments is nil unless the call names a message.
func messageArguments(in string, call *ast.CallExpr) (arguments []string) {
	from, name := call.Args, types.ExprString(call.Fun)
	if !strings.Contains(name, ".") {
		name = in + "." + name
	}
	if name == "fault.Say" {
		from = from[1:] // after the code
	} else if name != "words.Say" && name != "words.Problem" && !strings.HasSuffix(name, ".T") {
		return nil
	}
	for _, argument := range from {
		arguments = append(arguments, literal(argument))
	}
	return arguments
}

// literal is a string's value, or that of the string that starts a sum.
func literal(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, _ := strconv.Unquote(e.Value)
		return text
	case *ast.BinaryExpr:
		return literal(e.X)
	}
	return ""
}

func usesInTemplates(t *testing.T) (uses []use) {
	eachTemplate(t, func(file string, node parse.Node) {
		command, ok := node.(*parse.CommandNode)
		if !ok || !strings.HasSuffix(command.Args[0].String(), ".T") && !strings.HasSuffix(command.Args[0].String(), ".Rich") {
			return
		}
		var arguments []string
		for _, argument := range command.Args[1:] {
			text, _ := strconv.Unquote(argument.String())
			arguments = append(arguments, text)
		}
		uses = append(uses, newUse(file, arguments))
	})
	return uses
}

func eachTemplate(t *testing.T, visit func(file string, node parse.Node)) {
	err := fs.WalkDir(web.FS, ".", func(file string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(file, ".html") && !strings.HasSuffix(file, ".txt") {
			return err
		}
		content, err := web.FS.ReadFile(file)
		if err != nil {
			return err
		}
		tree, defined := parse.New(file), map[string]*parse.Tree{}
		tree.Mode = parse.SkipFuncCheck
		if _, err := tree.Parse(string(content), "", "", defined); err != nil {
			return err
		}
		for _, tree := range defined {
			walk(tree.Root, func(node parse.Node) { visit(file, node) })
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func walk(node parse.Node, visit func(parse.Node)) {
	var below []parse.Node
	branch := func(b parse.BranchNode) { below = []parse.Node{b.Pipe, b.List, b.ElseList} }
	switch node := node.(type) {
	case *parse.ListNode:
		if node != nil {
			below = node.Nodes
		}
	case *parse.PipeNode:
		for i := 0; node != nil && i < len(node.Cmds); i++ {
			below = append(below, node.Cmds[i])
		}
	case *parse.CommandNode:
		below = node.Args
	case *parse.ActionNode:
		below = []parse.Node{node.Pipe}
	case *parse.TemplateNode:
		below = []parse.Node{node.Pipe}
	case *parse.ChainNode:
		below = []parse.Node{node.Node}
	case *parse.IfNode:
		branch(node.BranchNode)
	case *parse.RangeNode:
		branch(node.BranchNode)
	case *parse.WithNode:
		branch(node.BranchNode)
	}
	visit(node)
	for _, child := range below {
		walk(child, visit)
	}
}
