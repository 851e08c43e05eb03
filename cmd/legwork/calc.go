package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/legwork-geo/legwork/cmd/internal/console"
	"github.com/legwork-geo/legwork/cmd/internal/draw"
	"github.com/legwork-geo/legwork/cmd/internal/draw/plot"
	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/geodesy"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// calculation is a subcommand of calc. Each is a job of one row, so that its
// results are those of enrich.
type calculation struct {
	name, short, example string
	args                 []string

	// idleFlags are those of calc that have no bearing on this one.
	idleFlags string

	// plan sets the job's operations from the arguments, and returns the row's one or two points.
	plan func(job *pipeline.Job, args *arguments) []geodesy.Point

	// draw makes the figure for --map, from arguments that plan has found good.
	draw func(f *plot.Figure, args *arguments)
}

var calculations = []calculation{
	{
		name: "leg", args: []string{"FROM", "TO"}, short: "Every value of the leg between two points",
		example: `52.205,0.119 48.857,2.351 --unit km`,
		plan: func(job *pipeline.Job, args *arguments) []geodesy.Point {
			job.Ops = []string{"distance", "bearing", "final-bearing", "compass", "midpoint", "max-latitude", "rhumb", "rhumb-midpoint"}
			if job.Fraction != nil {
				job.Ops = append(job.Ops, "intermediate")
			}
			if job.Parallel != nil {
				job.Ops = append(job.Ops, "crossing")
			}
			return []geodesy.Point{args.point(0), args.point(1)}
		},
		draw: func(f *plot.Figure, args *arguments) {
			f.Leg(args.point(0), args.point(1))
		},
	},
	{
		name: "destination", args: []string{"FROM", "COURSE", "RANGE"}, short: "Where a course and range lead, by great circle and by rhumb line",
		example: `51.4778,-0.0015 300.7 7.794km`, idleFlags: "fraction parallel compass-points method",
		plan: func(job *pipeline.Job, args *arguments) []geodesy.Point {
			from := args.point(0)
			job.Ops, job.Course, job.Range = []string{"destination", "rhumb-destination"}, exact(args.course(1)), exact(args.length(2))
			return []geodesy.Point{from}
		},
		draw: func(f *plot.Figure, args *arguments) {
			f.Destination(args.point(0), args.course(1), args.length(2))
		},
	},
	{
		name: "intersection", args: []string{"FROM", "COURSE", "FROM2", "COURSE2"}, short: "Where two paths meet",
		example: `51.8853,0.2545 108.547 49.0034,2.5735 32.435`, idleFlags: "fraction parallel compass-points method",
		plan: func(job *pipeline.Job, args *arguments) []geodesy.Point {
			points := []geodesy.Point{args.point(0), args.point(2)}
			job.Ops, job.Course, job.EndCourse = []string{"intersection"}, exact(args.course(1)), exact(args.course(3))
			return points
		},
		draw: func(f *plot.Figure, args *arguments) {
			f.Intersection(args.point(0), args.course(1), args.point(2), args.course(3))
		},
	},
	{
		name: "offset", args: []string{"POINT", "PATH_START", "PATH_END"}, short: "Cross-track and along-track distance from a path",
		example: `53.2611,-0.7972 53.3206,-1.7297 53.1887,0.1334`, idleFlags: "fraction parallel compass-points method dms-format dms-decimals",
		plan: func(job *pipeline.Job, args *arguments) []geodesy.Point {
			point := args.point(0)
			job.Ops, job.PathStart, job.PathEnd = []string{"cross-track", "along-track"}, new(args.point(1)), new(args.point(2))
			return []geodesy.Point{point}
		},
		draw: func(f *plot.Figure, args *arguments) {
			f.Offset(args.point(0), args.point(1), args.point(2))
		},
	},
	{
		name: "convert", args: []string{"POINT"}, short: "A point in decimal, d, dm, dms and Mercator forms",
		example: `"52 12 17N, 000 08 26E"`, idleFlags: "fraction parallel compass-points method dms-format",
		plan: func(job *pipeline.Job, args *arguments) []geodesy.Point {
			job.Ops = []string{"mercator"}
			return []geodesy.Point{args.point(0)}
		},
		draw: func(f *plot.Figure, args *arguments) {
			f.Point("point", args.point(0))
		},
	},
}

func newCalc(files store.Store) *cobra.Command {
	parent := &cobra.Command{Use: "calc COMMAND", Short: "Work out one navigation problem", Long: pointHelp}
	var children []*cobra.Command
	var examples []string
	for _, c := range calculations {
		children = append(children, c.command(files))
		examples = append(examples, children[len(children)-1].Example)
	}
	parent.Example = strings.Join(examples, "\n")
	return console.Subcommands(parent, children...)
}

// argumentFor names the ends of a path as calc takes them, which is not as flags.
func argumentFor(field string) string {
	return cmp.Or(map[string]string{"PathStart": "PATH_START", "PathEnd": "PATH_END"}[field], option.FlagFor(field))
}

const pointHelp = `A point is one argument, latitude first, such as 50.06,-5.71 or
"50 03 59N, 005 42 53W". A course is in degrees. A range is in metres, or ends
in m, km, mi, nmi or ft.`

func (c calculation) command(files store.Store) *cobra.Command {
	config := option.Config{Job: pipeline.Job{Store: files}}
	var asJSON bool
	var mapPath string
	var tiles tileFlags
	cmd := &cobra.Command{
		Use: c.name + " " + strings.Join(c.args, " "), Short: c.short, Long: pointHelp,
		Example: "legwork calc " + c.name + " " + c.example, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, texts []string) error {
			if len(texts) != len(c.args) {
				refusal := console.WrongCall(cmd, "%s takes %s, but got %d arguments", c.name, strings.Join(c.args, " "), len(texts))
				refusal.Remedy = "A point is one argument, as in: " + cmd.Example
				return refusal
			}
			args := &arguments{names: c.args, texts: texts}
			points := c.plan(&config.Job, args)
			if args.err != nil {
				return args.err
			}
			results, earth, err := calculate(cmd.Context(), config.Job, points)
			if refusal, ok := errors.AsType[*pipeline.JobError](err); ok && slices.Contains(refusal.Fields, "PathStart") {
				return &pipeline.JobError{Reason: refusal.Reason} // its remedy names a flag that calc lacks
			} else if err != nil {
				return err
			}
			for flag := range strings.FieldsSeq(c.idleFlags) {
				if cmd.Flags().Changed(flag) {
					fmt.Fprintf(cmd.ErrOrStderr(), "legwork: warning: --%s has no effect on calc %s\n", flag, c.name)
				}
			}
			if cmd.Flags().Changed("map") {
				figure := plot.NewFigure(earth, config.Job.Unit)
				c.draw(figure, args)
				if err := writeFigure(cmd.Context(), files, mapPath, tiles, figure.Map(c.short, args.String())); err != nil {
					return err
				}
			}
			sheet := newSheet(config.Job)
			if c.name == "convert" {
				results = append(sheet.forms(points[0]), results...)
			}
			if asJSON {
				return console.WriteJSON(cmd.OutOrStdout(), results)
			}
			return sheet.print(cmd.OutOrStdout(), results)
		},
	}
	config.Bind(cmd, option.Calc)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object, at full precision")
	cmd.Flags().StringVar(&mapPath, "map", "", "draw it too, in an .html or an .svg `FILE`")
	tiles.bind(cmd)
	return cmd
}

func writeFigure(ctx context.Context, files store.Store, path string, tiles tileFlags, m draw.Map) error {
	file, err := createMap(ctx, files, "--map", path, tiles)
	if err != nil {
		return err
	}
	defer file.Abort()
	if err := file.draw(ctx, m); err != nil {
		return err
	}
	return file.Commit()
}

// calculate runs a job on a row of one point, or of a start and an end.
func calculate(ctx context.Context, job pipeline.Job, points []geodesy.Point) (found results, earth geodesy.Earth, err error) {
	header := []string{"lat", "lon", "end_lat", "end_lon"}[:2*len(points)]
	var cells []string
	for _, p := range points {
		cells = append(cells, exact(p.Lat), exact(p.Lon))
	}
	if len(points) == 2 {
		job.EndLat, job.EndLon = "end_lat", "end_lon"
	}
	job.Inputs = []pipeline.Input{{Name: "calc", Reader: strings.NewReader(strings.Join(header, ",") + "\n" + strings.Join(cells, ",") + "\n")}}
	job.Workers, job.Delimiter, job.FieldName = 1, ",", argumentFor
	_, err = pipeline.Visit(ctx, job, func(rows *pipeline.Rows) error {
		earth = rows.Earth()
		for _, v := range rows.Values() {
			r := result{name: v.Name(), kind: v.Kind(), decimals: v.Decimals(), text: string(v.Text(0))}
			r.number, r.isNumber = v.Number(0)
			found = append(found, r)
		}
		return nil
	})
	return found, earth, err
}

func exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
