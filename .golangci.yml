version: "2"

run:
  timeout: 10m

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gci, gofmt]
  settings:
    gci:
      sections: [standard, default, localmodule]

linters:
  enable: [bodyclose, depguard, errorlint, gocyclo, misspell, nilerr, rowserrcheck, unconvert, unparam, usestdlibvars]
  exclusions:
    presets: [std-error-handling] # Close, Remove and Print
  settings:
    gocyclo:
      min-complexity: 22
    staticcheck:
      dot-import-whitelist: [github.com/mintmark/mintmark/internal/testkit, github.com/mintmark/mintmark/internal/e2e/fixture]
    # Imports point one way: cmd → server → internal → provider, keys → storage → migrations.
    depguard:
      rules:
        echo:
          files: ["$all", "!${base-path}/server/**"]
          deny:
            - {pkg: github.com/labstack/echo, desc: only server imports Echo}
        gorm:
          files: ["$all", "!${base-path}/storage/**"]
          deny:
            - {pkg: gorm.io, desc: only storage imports GORM}
        internal:
          files: ["${base-path}/internal/**", "!${base-path}/internal/{e2e,testkit}/**", "!$test"]
          deny:
            - {pkg: github.com/mintmark/mintmark/server, desc: the rules know nothing of HTTP routes}
        # A layer imports itself and those that it lists, which are the ones below it. docs/architecture.md has the map.
        flow:
          files: ["${base-path}/internal/flow/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/flow/
            - github.com/mintmark/mintmark/internal/directory/
            - github.com/mintmark/mintmark/internal/login/
            - github.com/mintmark/mintmark/internal/issuing/
            - github.com/mintmark/mintmark/internal/platform/
            - github.com/mintmark/mintmark/internal/core$
            - github.com/mintmark/mintmark/internal/config$
            - github.com/mintmark/mintmark/internal/base/
          deny: &above
            - {pkg: github.com/mintmark/mintmark/internal, desc: a layer imports only itself and those below it}
        directory:
          files: ["${base-path}/internal/directory/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/directory/
            - github.com/mintmark/mintmark/internal/login/
            - github.com/mintmark/mintmark/internal/issuing/
            - github.com/mintmark/mintmark/internal/platform/
            - github.com/mintmark/mintmark/internal/core$
            - github.com/mintmark/mintmark/internal/config$
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        login:
          files: ["${base-path}/internal/login/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/login/
            - github.com/mintmark/mintmark/internal/issuing/
            - github.com/mintmark/mintmark/internal/platform/
            - github.com/mintmark/mintmark/internal/core$
            - github.com/mintmark/mintmark/internal/config$
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        issuing:
          files: ["${base-path}/internal/issuing/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/issuing/
            - github.com/mintmark/mintmark/internal/platform/
            - github.com/mintmark/mintmark/internal/core$
            - github.com/mintmark/mintmark/internal/config$
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        platform:
          files: ["${base-path}/internal/platform/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/platform/
            - github.com/mintmark/mintmark/internal/core$
            - github.com/mintmark/mintmark/internal/config$
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        core:
          files: ["${base-path}/internal/core/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/config$
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        config:
          files: ["${base-path}/internal/config/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/mintmark/mintmark/internal/base/
          deny: *above
        stateless:
          files: ["${base-path}/internal/base/**", "!${base-path}/internal/base/fault/**", "!${base-path}/internal/base/paging/**", "!$test"]
          deny:
            - {pkg: github.com/mintmark/mintmark/storage, desc: "base knows nothing of the state; fault and paging use only storage's errors and positions"}
            - {pkg: github.com/mintmark/mintmark/keys, desc: base knows nothing of the state}
        unplaced:
          files:
            - "${base-path}/internal/**"
            - "!${base-path}/internal/{app,metrics,flow,directory,login,issuing,platform,core,config,base,e2e,testkit}/**"
          deny:
            - {pkg: github.com/mintmark/mintmark, desc: put this package in a layer}
        pages:
          files: ["${base-path}/server/internal/pages/**", "!$test"]
          deny:
            - {pkg: github.com/mintmark/mintmark/server/internal/pages/, desc: what two kinds of page share belongs in the frame}
        product:
          files: ["$all", "!$test", "!${base-path}/internal/{e2e,testkit}/**", "!${base-path}/cmd/loadtest/**"]
          deny:
            - {pkg: github.com/mintmark/mintmark/internal/testkit, desc: only tests import it}
            - {pkg: github.com/mintmark/mintmark/internal/e2e, desc: only tests import it}
        keys:
          files: ["${base-path}/keys/**", "${base-path}/provider/**", "!$test"]
          list-mode: lax
          allow: [github.com/mintmark/mintmark/storage]
          deny:
            - {pkg: github.com/mintmark/mintmark, desc: only storage is below this package}
        verify:
          files: ["${base-path}/verify/**", "${base-path}/internal/base/{clientjwt,dpop,tokencache}/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/go-jose/go-jose/v4
            - github.com/mintmark/mintmark/verify
            - github.com/mintmark/mintmark/internal/base/clientjwt
            - github.com/mintmark/mintmark/internal/base/dpop
            - github.com/mintmark/mintmark/internal/base/tokencache
        storage:
          files: ["${base-path}/storage/**", "${base-path}/migrations/**", "${base-path}/web/**", "!$test"]
          list-mode: lax
          allow: [github.com/mintmark/mintmark/migrations]
          deny:
            - {pkg: github.com/mintmark/mintmark, desc: storage and the embedded files know nothing above them}
