package textfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
)

// Replace writes a file beside its place and then renames it, so an old one is replaced
// only by a complete one. The old one's permissions are kept; a new one's follow the umask.
func Replace(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := os.FileMode(0o666)
	old, err := os.Stat(path)
	replacing := err == nil
	if replacing {
		if !old.Mode().IsRegular() {
			return errors.New("it is not an ordinary file")
		}
		mode = old.Mode().Perm()
	}
	// Not os.CreateTemp, whose mode is 0600 whatever the umask.
	name := filepath.Join(filepath.Dir(path), ".trussform-"+rand.Text())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(name)
	_, err = file.Write(data)
	err = cmp.Or(err, file.Sync(), file.Close())
	if err == nil && replacing {
		err = os.Chmod(name, mode)
	}
	if err != nil {
		return err
	}
	return os.Rename(name, path)
}
