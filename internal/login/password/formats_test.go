package password

import (
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/mintmark/mintmark/internal/config"
)

const foreignPassword = "añejo teapot 41"

// Made by Django 3.2, passlib, argon2-cffi, Werkzeug and Python's bcrypt. The two that start with "scrypt" are
// Python's hashlib in the layouts of Django 4 and Werkzeug 2.3.
var foreignHashes = []string{
	"pbkdf2_sha256$1000$Ty2GciGZjhrqmaswoZDuSl$97nDhaHIwtlbKmGif3wxKOK+/PeCTHyf+Vh4aYl2QZc=",
	"pbkdf2_sha1$1000$rVCfFwXu3bZ2hHpiWDgnTS$a2kYA6STwBTI164ULBEaCbhrAXc=",
	"argon2$argon2id$v=19$m=512,t=2,p=8$YWlsMTZhWnhqNkRhWm1TRWRJa1kydw$Wxmkbe+a02IE/tVVwjThGA",
	"bcrypt_sha256$$2b$04$MDixgVRQTo4KD2NcOTKg.ejd0R/wjo9VZk/xX/Uly6rbTWv1y4vpe",
	"bcrypt$$2b$04$H8eAoO3P5tJGzYVch97Yxua7CWseH8zfDT7z9SLdajLF7utGICRGK",
	"$2a$04$H8eAoO3P5tJGzYVch97Yxua7CWseH8zfDT7z9SLdajLF7utGICRGK",
	"$2y$04$H8eAoO3P5tJGzYVch97Yxua7CWseH8zfDT7z9SLdajLF7utGICRGK",
	"$pbkdf2-sha256$1000$MaY0ZmxNiRFC6P2fM2YsRQ$v02nSl3Ww7/USBeHjsOOYuILtNW9V2Q./i0FYuIRtcg",
	"$pbkdf2-sha512$1000$710LIWQsJUSo9T6HcO59rw$YPqG0YfxXRdQs3R4/3eYBZdKfEvk1IXz7Rh6J6KxzlpZ/6yR2gx/WO/gI00WPdTNjSzK9q0MhZi/FLpFFkKkSw",
	"$pbkdf2$1000$Y0wp5XwPAQBg7F1LSYkxRg$ZnK45Eqy1qfBflR55a5KwUvcenM",
	"$scrypt$ln=8,r=8,p=1$AACAUGrtXctZa01Jyfn/3w$cOpY/UMU6f3kahSyD2EULMxWCa7DOQD4nlxONqZjUrU",
	"$argon2i$v=19$m=512,t=1,p=1$PFNyIX0ai9D/jTNa1BNeBA$NR12fDK7URvtbR7cVNEvbQ",
	"pbkdf2:sha256:1000$zgYk51NRTFjY4wpg$1e1935d9b3c0505ee72dd8b49fef284422c480cd231a9dc5de40127dbf9ff6d0",
	"scrypt$256$saltsaltsaltsalt$8$1$ULOKbHNBGX8qMwWxfj/ZUm2nttTof1WjZIfz4uVJkHHakLw2GcLFSCp4QG2Tr2qh8EbGCaUKNNfCNCxkMy8u1w==",
	"scrypt:256:8:1$saltsaltsaltsalt$50b38a6c7341197f2a3305b17e3fd9526da7b6d4e87f55a36487f3e2e5499071da90bc3619c2c5482a78406d93af6aa1f046c609a50a34d7c2342c64332f2ed7",

	// Made by Spring Security 6.3, and by passlib. The rest are Python's bcrypt and hashlib in the layouts of WordPress 6.8,
	// ASP.NET Identity and better-auth.
	"{bcrypt}$2a$04$U/BM.u9KMJZ39pd7kd83X.WFLOf1H7xMOf5pn7B4G7WvB//4t01Oi",
	"{pbkdf2}896739881d80f206241232ea2e0b032429d9584443305e984c385d79eaf123a6cf9d66072e73cba6",
	"{pbkdf2@SpringSecurity_v5_8}25f73e64f356a80e3a57bb0d2003f928ad684633c29360ebcba2e70c58819a6db9e6ec0f20d1e590c6ea001bc428b102",
	"{scrypt}$e0801$wdZA5Oar8f4YNXvN+jG+ixzgEsmxwL62nqBoXFOXsYxr1d9sAtJUOA9fRHwgbi4z/haGVuv1rFMbNMlyv/+jKQ==$/7qt1NI9/8fuvIc+QQHxWSYTZzOPsqJLg7341tgwY2A=",
	"{scrypt@SpringSecurity_v5_8}$100801$MSnZQUasfASQN9nd9syKPQ==$Tby+nHgHXaFl/QRED/wyC420SdlIGfv8MLBTO9tq/lw=",
	"{argon2}$argon2id$v=19$m=4096,t=3,p=1$j6nVyB+aAXtYcWKnBjK1cQ$x8lfn/6hTjyczJQuP38cP+k10FrLV6sBCLn64Xvc9HU",
	"{argon2@SpringSecurity_v5_8}$argon2id$v=19$m=16384,t=2,p=1$4oQzdwNE3rExlvYkmcyIsQ$j1mabwYETQ3e90yVg/lDQNvsrYwqNM53jUfDBeQGPPo",
	"$P$BUwibiTmKuHi9Sl5PNuNEf6kDWSaVe0",
	"$H$9hu4fLaicicNsQvHEAb0YGTHNIGHPR/",
	"$wp$2y$04$EV5YfJDgFnkyHqs/yrv/g.AwA2gSFbmZhe7Ab56ASgzdKJ.fiaBhq",
	"ACb98QJ+l5+QnbUds7CCTRQAlf75jte08GCxB1V39ifglUL46IoYEQMxEmlysJnW3w==",
	"AQAAAAAAACcQAAAAEP1B22xNCXTvULeHY04PkHWb/au8riRSrh7wysQECOd6V5wmLhlakkr2TBjxA8oTrg==",
	"AQAAAAEAACcQAAAAEEbgvputBEBxvGw299aGxq1Y4RrY+Tw7mC0T3JR8Cf0dUiJZz7fUgnDsY0Rddz8q5A==",
	"AQAAAAIAACcQAAAAENuRxdg4C0CTOyNWMpcq4+AKuimoKNY2XE4mmYmEWreiurSjHuj7h3dtPC8//5AVKA==",
	"fe70be8ab0c839026b279bb3f34a1176:a034eebfa593bf89cc791e52a0ba5b88fbc488e380235102292f93ecec62a59dec76706a6ae69641ca645b770780a53799fc1775fa70a4e05ee21cb17fd28682",
}

func TestForeignHashesWorkAndAreUpgraded(t *testing.T) {
	cost, hasher := config.Argon2{MemoryKiB: 64, Iterations: 1, Parallelism: 1}, NewHasher()
	passwords := map[string]string{
		"$2b$04$ak9BhWXxmaLALtSFJVs4I.K97swzlF9LX/H2fN11uKEPKGpHZb4R.": strings.Repeat("x", 80),
		"$2b$04$hnuboibMGDCY.EqIM6fmLeWHoatavvatLPPbeY6BvMFWxLdHO4h.a": norm.NFD.String(foreignPassword),
		"$P$6L5U9/SkeeH7ivgNwykbQ7uGxNQ2AC0":                           " it's a teapot ",
		"4ece6c63dbcbc6a5797cb5647a6e8532:cc9980f0c6bb2edb0c7328ea07162ef6c8923a13b3172fcc69b0b0967542a1af16b03b620b84bb003fa9a4a9f1434c533d0ac5102c93e6e714b25c6b5480191e": "ﬁne teapot ４１",
	}
	for _, stored := range foreignHashes {
		passwords[stored] = foreignPassword
	}
	for stored, typed := range passwords {
		right, _ := hasher.Verify(t.Context(), cost, stored, typed)
		wrong, _ := hasher.Verify(t.Context(), cost, stored, "?"+typed)
		again, _ := hasher.Verify(t.Context(), cost, right.Upgraded, typed)
		if err := CheckHash(stored); err != nil || !right.OK || wrong.OK || again != (Match{OK: true}) {
			t.Errorf("%s: %v, right %v, wrong %v, upgraded %v", stored, err, right.OK, wrong.OK, again)
		}
	}
}

func TestHashesThatAreRefused(t *testing.T) {
	const tail = "$c2FsdHNhbHRzYWx0c2FsdA$c2FsdHNhbHRzYWx0c2FsdA"
	for stored, want := range map[string]string{
		"hunter2": "is not a", "md5$salt$0123456789abcdef0123456789abcdef": "is not a", "$2b$04$short": "whole bcrypt", "$argon2d$v=19$m=64,t=1,p=1" + tail: "Argon2i or",
		"$2b$31$H8eAoO3P5tJGzYVch97Yxua7CWseH8zfDT7z9SLdajLF7utGICRGK": "out of range", "$argon2id$v=19$m=1048576,t=32,p=1" + tail: "out of range",
		"$pbkdf2-sha256$i=999999999" + tail: "out of range", "$scrypt$ln=40,r=8,p=1" + tail: "out of range", "pbkdf2_sha256$1000$salt$": "damaged",
		"$P$SUwibiTmKuHi9Sl5PNuNEf6kDWSaVe0": "out of range", "$P$BUwibiTmKuHi9": "damaged", "$wp$2y$31$H8eAoO3P5tJGzYVch97Yxua7CWseH8zfDT7z9SLdajLF7utGICRGK": "out of range",
		"{noop}hunter2": "in the clear", "{MD5}0123456789abcdef0123456789abcdef": "is not a", "{bcrypt}{bcrypt}": "whole bcrypt", "{": "is not a", "{pbkdf2}00ff": "default settings",
		"{scrypt}$1e0801" + tail: "out of range", "{argon2}$argon2id$v=19$m=1048576,t=32,p=1" + tail: "out of range",
		"AQAAAAH/////AAAAEEbgvputBEBxvGw299aGxq1Y4RrY+Tw7mC0T3JR8Cf0dUiJZz7fUgnDsY0Rddz8q5A==": "out of range",
		"AQAAAAEAACcQAAAAMEbgvputBEBxvGw299aGxq1Y4RrY+Tw7mC0T3JR8Cf0dUiJZz7fUgnDsY0Rddz8q5A==": "damaged", // all salt, and no key
		"AQAAAAEAACcQ/////0bgvputBEBxvGw299aGxq1Y4RrY+Tw7mC0T3JR8Cf0dUiJZz7fUgnDsY0Rddz8q5A==": "damaged",
		"AQAAAAMAACcQAAAAEEbgvputBEBxvGw299aGxq1Y4RrY+Tw7mC0T3JR8Cf0dUiJZz7fUgnDsY0Rddz8q5A==": "another digest",
	} {
		if err := CheckHash(stored); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v; want %q", stored, err, want)
		}
	}
}

// Whatever is accepted must have a digest, or every password would match it.
func FuzzHashes(f *testing.F) {
	for _, stored := range foreignHashes {
		f.Add(stored)
	}
	f.Add(Firebase{"c2FsdHNhbHRzYWx0c2FsdA", "Bw==", 8, 14}.Hash("c2FsdA", "c2FsdHNhbHRzYWx0c2FsdA"))
	f.Fuzz(func(t *testing.T, stored string) {
		if CheckHash(stored) != nil {
			return
		}
		switch h, _ := parse(stored); h := h.(type) {
		case derived:
			if len(h.key) < 16 {
				t.Fatalf("%q has a digest of %d bytes", stored, len(h.key))
			}
		case *argon2Hash:
			if len(h.key) < 16 || h.cost.MemoryKiB <= 512 && h.matches("") {
				t.Fatalf("%q has a digest of %d bytes, or matches the empty password", stored, len(h.key))
			}
		}
	})
}
