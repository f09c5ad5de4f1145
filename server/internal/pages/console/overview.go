package console

import (
	"github.com/mintmark/mintmark/internal/app/doctor"
	"github.com/mintmark/mintmark/internal/directory/admin"
	"github.com/mintmark/mintmark/internal/platform/audit"
	"github.com/mintmark/mintmark/server/internal/pages"
)

// column is one day of the chart. Its measures are percentages, because the CSP allows no inline style and
// SVG attributes take them.
type column struct {
	audit.Day
	X, SucceededHeight, FailedHeight float64
}

type overview struct {
	Users, Succeeded, Failed int64
	MoreUsers                bool
	Columns                  []column
	// Top is the count at the top of the chart.
	Top int64
	// Steps is nil when none is left, and for those who may not see the configuration.
	Steps doctor.Steps
}

func (o overview) Middle() int64 { return o.Top / 2 }

func (o overview) Last() column { return o.Columns[len(o.Columns)-1] }

func Overview(v *pages.Visit) error {
	facts, err := staff(v).Overview(v.Ctx)
	if err != nil {
		return err
	}
	o, highest := overview{Users: facts.Users, MoreUsers: facts.Users == admin.MostCounted}, int64(0)
	for _, d := range facts.Days {
		o.Succeeded, o.Failed, highest = o.Succeeded+d.Succeeded, o.Failed+d.Failed, max(highest, d.Succeeded, d.Failed)
	}
	o.Top = roundUp(highest)
	height := func(n int64) float64 { return max(100*float64(n)/float64(o.Top), float64(min(n, 1))) } // so that one shows beside thousands
	for i, d := range facts.Days {
		o.Columns = append(o.Columns, column{d, 100 * float64(i) / float64(len(facts.Days)), height(d.Succeeded), height(d.Failed)})
	}
	if o.Steps, err = stepsToProduction(v); err != nil {
		return err
	}
	return renderConsole(v, overviewPath, "overview", "Overview", o)
}

func stepsToProduction(v *pages.Visit) (doctor.Steps, error) {
	if !isAdmin(v) {
		return nil, nil
	}
	operators, err := staff(v).Operators(v.Ctx)
	if err != nil {
		return nil, err
	}
	if steps := doctor.ToProduction(v.Config(), doctor.ViewOf(v.Config(), v.Request()), operators); steps.Left() > 0 {
		return steps, nil
	}
	return nil, nil
}

// roundUp returns a round number whose half is whole.
func roundUp(n int64) int64 {
	for scale := int64(1); ; scale *= 10 {
		for _, step := range []int64{2, 4, 6, 10} {
			if step*scale >= n {
				return step * scale
			}
		}
	}
}
