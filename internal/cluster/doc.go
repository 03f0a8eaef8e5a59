// Package cluster solves one check in parts, by cube and conquer. docs/cluster.md has the user's view.
//
// A coordinator runs the script and takes its check over. It has a scheduler start a worker for each open
// part. A worker solves its part or splits it, and leaves one result. They share nothing but a folder. In order of reading:
//
//	script            the text, and that of a part
//	parts             parts for any solver
//	folder, worker,
//	herald            the files, and what makes a result
//	tree              the parts so far
//	solve, conquest,
//	collect           the coordinator
//	schedulers        local processes, GNU parallel and Slurm
//	certificate       one refutation from those of the parts
package cluster
