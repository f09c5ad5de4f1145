package password

import (
	"encoding/binary"
	"regexp"
)

// aspNetRE is the base64 of bytes that start with 0, for version 2, or with 1 and a small number, for version 3.
var aspNetRE = regexp.MustCompile(`^(A[A-P][A-Za-z0-9+/]{64}(==)?|AQAAA[A-Za-z0-9+/]{50,}={0,2})$`)

// parseASPNet reads the PBKDF2 of ASP.NET Identity's PasswordHasher.
func parseASPNet(stored string) (storedHash, error) {
	raw, err := decodeBase64(stored)
	if err != nil {
		return nil, errDamaged
	}
	if raw[0] == 0 {
		return newPBKDF2("sha1", 1000, raw[1:17], raw[17:])
	}
	digest, iterations, saltSize, rest := binary.BigEndian.Uint32(raw[1:]), binary.BigEndian.Uint32(raw[5:]), binary.BigEndian.Uint32(raw[9:]), raw[13:]
	if saltSize < 16 || saltSize > uint32(len(rest)) {
		return nil, errDamaged
	}
	salt, key := rest[:saltSize], rest[saltSize:]
	if !soundSizes(salt, key) {
		return nil, errDamaged
	}
	return newPBKDF2(map[uint32]string{0: "sha1", 1: "sha256", 2: "sha512"}[digest], int(min(iterations, maxRounds+1)), salt, key)
}
