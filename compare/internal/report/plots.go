package report

import (
	"fmt"
	"image/color"
	"regexp"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/idlsmt/idlsmt/compare/internal/score"
)

// maxSeries is as many solvers as one plot can tell apart.
const maxSeries = 12

// Plot is a finished picture.
type Plot struct {
	Name    string // unique, and safe as a file name
	Caption string
	SVG     []byte
}

// Plots draws the cactus plot, a scatter plot of each leading solver against
// the baseline, and a box plot for each option that varies.
func (r *Report) Plots() ([]Plot, error) {
	leaders := r.solvers[:min(len(r.solvers), maxSeries)]
	figures := []figure{r.cactus(leaders)}
	for _, solver := range leaders {
		if solver != r.baseline {
			figures = append(figures, r.scatter(solver))
		}
	}
	byOption := map[string][]score.Effect{}
	var options []string
	for _, e := range r.effects {
		if len(e.Ratios) > 0 {
			options, byOption[e.Option] = append(options, e.Option), append(byOption[e.Option], e)
		}
	}
	for _, option := range slices.Compact(options) {
		figures = append(figures, boxes(byOption[option]))
	}
	plots := make([]Plot, len(figures))
	for i, f := range figures {
		svg, err := f.render()
		if err != nil {
			return nil, fmt.Errorf("plot %s: %w", f.name, err)
		}
		name := fileName(f.name)
		for slices.ContainsFunc(plots, func(p Plot) bool { return p.Name == name }) {
			name += "_"
		}
		plots[i] = Plot{name, f.caption, svg}
	}
	return plots, nil
}

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9+]+`)

func fileName(name string) string {
	name = unsafeInName.ReplaceAllString(name, "-")
	return name[:min(len(name), 120)]
}

// timeRange spans all times and limits, so that the plots share a scale.
func (r *Report) timeRange() (low, high float64) {
	for e := range r.entries {
		if t := e.Capped(); low == 0 || t < low {
			low = t
		}
		high = max(high, e.Capped(), e.Timeout)
	}
	return low / 1.3, high * 1.3
}

func (r *Report) cactus(leaders []string) figure {
	f := newFigure("cactus", 480, 300, "files solved", r.clock+" time (s)")
	f.caption = "Each solver's solved files, in order of time. Lower and further right is better."
	if len(leaders) < len(r.solvers) {
		f.caption += fmt.Sprintf(" The best %d of %d solvers are shown.", len(leaders), len(r.solvers))
	}
	curve := func(name string, ink color.Color, dashes []vg.Length, shape draw.GlyphDrawer, pick func(score.File) *score.Entry) {
		var times []float64
		for _, file := range r.files {
			if e := pick(file); e != nil && e.Solved {
				times = append(times, e.Capped())
			}
		}
		slices.Sort(times)
		line := &plotter.Line{LineStyle: draw.LineStyle{Color: ink, Width: 1.2, Dashes: dashes}}
		marks := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 2.2, Shape: shape}}
		for i, t := range times {
			point := plotter.XY{X: float64(i + 1), Y: t}
			line.XYs = append(line.XYs, point)
			if (len(times)-1-i)%(1+len(r.files)/40) == 0 { // more would hide the line
				marks.XYs = append(marks.XYs, point)
			}
		}
		if len(times) > 0 {
			f.Add(line, marks)
		}
		f.label(name, line, marks)
	}
	for i, solver := range leaders {
		curve(solver, palette[i%len(palette)], plotutil.Dashes(i/len(palette)), plotutil.Shape(i),
			func(file score.File) *score.Entry { return file.Entries[solver] })
	}
	if len(leaders) > 1 {
		curve(virtualBest, color.Black, plotutil.Dashes(2), nil, func(file score.File) *score.Entry { return file.Best(r.solvers) })
	}
	f.X.Min, f.X.Max, f.X.Tick.Marker = 0, float64(len(r.files)), plot.TickerFunc(countTicks)
	low, high := r.timeRange()
	logarithmic(&f.Y, low, high)
	return f
}

func (r *Report) scatter(solver string) figure {
	f := newFigure("scatter-"+solver, 260, 260, r.baseline+" (s)", solver+" (s)")
	f.caption = fmt.Sprintf("Below the diagonal, %s is faster than %s. Crosses mark unsolved files, drawn at the limit.", solver, r.baseline)
	both := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: palette[0], Radius: 2.2, Shape: draw.RingGlyph{}}}
	rest := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: palette[1], Radius: 3, Shape: draw.CrossGlyph{}}}
	for _, file := range r.files {
		if x, y := file.Entries[r.baseline], file.Entries[solver]; x != nil && y != nil {
			series := rest
			if x.Solved && y.Solved {
				series = both
			}
			series.XYs = append(series.XYs, plotter.XY{X: x.Capped(), Y: y.Capped()})
		}
	}
	low, high := r.timeRange()
	f.Add(guide(low, low, high, high), both, rest)
	logarithmic(&f.X, low, high)
	logarithmic(&f.Y, low, high)
	return f
}

func boxes(effects []score.Effect) figure {
	option, reference := effects[0].Option, effects[0].Reference
	f := newFigure("box-"+option, max(260, 70+60*vg.Length(len(effects))), 260, option, "time ratio to "+option+"="+reference)
	f.caption = fmt.Sprintf("Time with each value of %s over time with %s, all else equal. Below 1 is faster.", option, reference)
	right := float64(len(effects)) - 0.5
	f.Add(guide(-0.5, 1, right, 1))
	var ticks plot.ConstantTicks
	spread := 2.0
	for i, e := range effects {
		box, err := plotter.NewBoxPlot(28, float64(i), plotter.Values(e.Ratios))
		if err != nil {
			f.err = err
			return f
		}
		box.FillColor, box.GlyphStyle.Radius = color.RGBA{0xbf, 0xdc, 0xee, 0xff}, 1.5
		f.Add(box)
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: caption(e.Value)})
		spread = max(spread, slices.Max(e.Ratios), 1/slices.Min(e.Ratios))
	}
	f.X.Tick.Marker = ticks
	logarithmic(&f.Y, 1/spread/1.1, spread*1.1)
	return f
}
