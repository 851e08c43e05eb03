package store

import (
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

const (
	aclAttribute = "system.posix_acl_access"

	// mostAttributeBytes is Linux's limit on one value, and on the list of names.
	mostAttributeBytes = 64 << 10
)

// keepAttributes gives file the extended attributes of the one at old, its ACL
// among them, as far as the process may. Those that vouch for the old content
// or grant it privileges are left behind.
func keepAttributes(file *os.File, old string) {
	descriptor, buffer := int(file.Fd()), make([]byte, mostAttributeBytes)
	_ = unix.Fremovexattr(descriptor, aclAttribute) // the folder's default may have given it one
	size, _ := unix.Listxattr(old, buffer)
	for name := range strings.SplitSeq(string(buffer[:max(size, 0)]), "\x00") {
		if strings.HasPrefix(name, "security.") && name != "security.selinux" {
			continue
		}
		if size, err := unix.Getxattr(old, name, buffer); err == nil {
			_ = unix.Fsetxattr(descriptor, name, buffer[:size], 0)
		}
	}
}
