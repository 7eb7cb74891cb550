package node

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// Program is a command that runs beside a test, such as a bot. The test's end kills it.
type Program struct {
	t       testing.TB
	cmd     *exec.Cmd
	logFile string
	exited  chan struct{}
}

// Spawn starts appd with args and the node's --home.
func (n *Node) Spawn(args ...string) *Program {
	n.t.Helper()
	return Spawn(n.t, n.command(n.t.Context(), args))
}

// Spawn starts a command.
func Spawn(t testing.TB, cmd *exec.Cmd) *Program {
	t.Helper()
	p := &Program{t: t, cmd: cmd, logFile: filepath.Join(t.TempDir(), "log"), exited: make(chan struct{})}
	log, err := os.Create(p.logFile)
	require.NoError(t, err)
	defer log.Close()
	cmd.Stdout, cmd.Stderr = log, log
	require.NoError(t, cmd.Start())
	go func() {
		_ = cmd.Wait()
		close(p.exited)
	}()
	t.Cleanup(p.Kill)
	return p
}

// BuildAll builds the programs that a package pattern names, and returns their folder.
func BuildAll(t testing.TB, pattern string) string {
	t.Helper()
	dir := t.TempDir()
	out, err := exec.CommandContext(t.Context(), "go", "build", "-tags", BuildTags(), "-ldflags=-s", "-o", dir, pattern).CombinedOutput()
	require.NoError(t, err, string(out))
	return dir
}

// Output returns the whole lines that it has printed.
func (p *Program) Output() string {
	text, _ := os.ReadFile(p.logFile) // Spawn made the file
	return string(text[:strings.LastIndexByte(string(text), '\n')+1])
}

// Await waits until it has printed a text.
func (p *Program) Await(text string) {
	p.t.Helper()
	for deadline := time.Now().Add(timeLimit); !strings.Contains(p.Output(), text); {
		select {
		case <-p.exited:
			require.Contains(p.t, p.Output(), text, "the program has exited")
		case <-time.After(50 * time.Millisecond):
			require.True(p.t, time.Now().Before(deadline), "the program did not print %q:\n%s", text, p.Output())
		}
	}
}

// Stop sends a signal, after which it must exit with code 0, and returns its output.
func (p *Program) Stop(signal os.Signal) string {
	p.t.Helper()
	require.NoError(p.t, p.cmd.Process.Signal(signal), p.Output())
	select {
	case <-p.exited:
	case <-time.After(timeLimit):
		require.FailNow(p.t, "the program did not stop", p.Output())
	}
	require.Zero(p.t, p.cmd.ProcessState.ExitCode(), p.Output())
	return p.Output()
}

// Kill ends it with SIGKILL, and waits until it has gone.
func (p *Program) Kill() {
	_ = p.cmd.Process.Kill()
	<-p.exited
}
