package report

import (
	"bytes"
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/idlsmt/idlsmt/compare/internal/plain"
)

// palette stays distinct under the common kinds of colour blindness.
var palette = []color.Color{
	color.RGBA{0x00, 0x72, 0xb2, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}, color.RGBA{0x00, 0x9e, 0x73, 0xff},
	color.RGBA{0xcc, 0x79, 0xa7, 0xff}, color.RGBA{0xe6, 0x9f, 0x00, 0xff}, color.RGBA{0x56, 0xb4, 0xe9, 0xff},
}

var sans = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}

// figure is a plot in the report's style, with its legend beside it.
type figure struct {
	*plot.Plot
	name, caption  string
	xLabel, yLabel string
	width, height  vg.Length
	legend         plot.Legend
	legendWidth    vg.Length
	err            error
}

func newFigure(name string, width, height vg.Length, x, y string) figure {
	f := figure{Plot: plot.New(), name: name, xLabel: x, yLabel: y, width: width, height: height, legend: plot.NewLegend()}
	f.X.Tick.Label.Font, f.Y.Tick.Label.Font = sans, sans
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	f.Add(grid)
	f.legend.TextStyle.Font, f.legend.Top, f.legend.Left, f.legend.Padding = sans, true, true, 3
	return f
}

func caption(text string) string { return plain.Shorten(plain.Line(text), 80) }

func (f *figure) label(name string, samples ...plot.Thumbnailer) {
	f.legend.Add(caption(name), samples...)
	f.legendWidth = max(f.legendWidth, f.legend.TextStyle.Width(caption(name))+2*f.legend.ThumbnailWidth)
}

func (f *figure) render() ([]byte, error) {
	if f.err != nil {
		return nil, f.err
	}
	const margin, gutter = 8, 20
	svg := vgsvg.New(f.width+f.legendWidth, f.height)
	canvas := draw.New(svg)
	canvas.SetColor(color.White) // a transparent picture is unreadable on a dark page
	canvas.Fill(canvas.Path())
	f.Draw(draw.Crop(canvas, gutter, -f.legendWidth-margin, gutter, -margin))
	// The library's own axis labels shrink the plot when they are long.
	write := func(label string, at vg.Point, room vg.Length, angle float64) {
		style := f.legend.TextStyle
		style.XAlign, style.YAlign, style.Rotation = draw.XCenter, draw.YCenter, angle
		style.Font.Size *= min(1, room/style.Width(caption(label)))
		canvas.FillText(style, at, caption(label))
	}
	write(f.xLabel, vg.Point{X: f.width/2 + gutter, Y: gutter / 2}, f.width-3*gutter, 0)
	write(f.yLabel, vg.Point{X: gutter / 2, Y: f.height/2 + gutter/2}, f.height-2*gutter, math.Pi/2)
	f.legend.Draw(draw.Crop(canvas, f.width+margin/2, 0, 0, -margin))
	var b bytes.Buffer
	if _, err := svg.WriteTo(&b); err != nil {
		return nil, err
	}
	// Arial and Helvetica have the same widths, for readers without Liberation Sans.
	return bytes.ReplaceAll(b.Bytes(), []byte(`"font-family:Liberation Sans;`), []byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif;`)), nil
}

func guide(x0, y0, x1, y1 float64) plot.Plotter {
	return &plotter.Line{XYs: plotter.XYs{{X: x0, Y: y0}, {X: x1, Y: y1}}, LineStyle: draw.LineStyle{Color: color.Gray{0x80}, Width: 0.7}}
}

func logarithmic(axis *plot.Axis, low, high float64) {
	axis.Scale, axis.Tick.Marker, axis.Min, axis.Max = plot.LogScale{}, plot.TickerFunc(logTicks), low, high
}

// logTicks also labels 2 and 5 on an axis too short to hold several powers of ten.
func logTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 || high/low < 200 && (digit == 2 || digit == 5) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
			}
			if low <= tick.Value && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// countTicks keeps to whole numbers.
func countTicks(_, high float64) []plot.Tick {
	step := 1
	for i := 0; float64(step)*10 < high; i++ {
		step = step * []int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10, 20, ...
	}
	var ticks []plot.Tick
	for n := 0; float64(n) <= high; n += step {
		ticks = append(ticks, plot.Tick{Value: float64(n), Label: strconv.Itoa(n)})
	}
	return ticks
}
