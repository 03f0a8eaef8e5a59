package main

import (
	"context"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/idlsmt/idlsmt/smtlib"
)

const (
	// Handling signals takes two threads, which cost a small file a fifth of
	// its time. Until this is up, Ctrl-C ends a run on a file the plain way.
	signalDelay = 50 * time.Millisecond
	// grace is how long a stopped run gets to reply. One that waits for input never will.
	grace = 500 * time.Millisecond
)

// inputKind decides what Ctrl-C does besides ending the running check.
type inputKind uint8

const (
	pipe     inputKind = iota // nothing: a signal that just missed its check must not end the client's work
	terminal                  // with no check running, it ends the run
	file                      // it ends the run
)

// supervise returns the context of a run, which Ctrl-C or the limit ends. It does not exit while busy is held.
func supervise(interpreter *smtlib.Interpreter, input inputKind, limit time.Duration, busy *sync.Mutex) context.Context {
	ctx, stop := context.WithCancel(context.Background())
	if limit > 0 {
		time.AfterFunc(limit, stop)
	}
	context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		busy.Lock()
		os.Exit(status(interpreter))
	})

	listen := func() {
		interrupts := make(chan os.Signal, 1)
		signal.Notify(interrupts, os.Interrupt)
		go func() {
			for range interrupts {
				if input == file || !interpreter.Interrupt() && input == terminal {
					stop()
				}
			}
		}()
	}
	if input == file {
		time.AfterFunc(signalDelay, listen)
	} else {
		listen()
	}
	return ctx
}
