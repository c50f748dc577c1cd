--- Facts about the Curry system that runs the program.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion
  , curryCompilerRevisionVersion, curryRuntime, curryRuntimeMajorVersion
  , curryRuntimeMinorVersion, baseVersion, installDir
  ) where

curryCompiler :: String
curryCompiler = "curryspec"

curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion :: Int
curryCompilerMajorVersion    = 0
curryCompilerMinorVersion    = 1
curryCompilerRevisionVersion = 0

--- The language of the run-time system.
curryRuntime :: String
curryRuntime = "go"

--- The oldest version of it that compiled programs need.
curryRuntimeMajorVersion, curryRuntimeMinorVersion :: Int
curryRuntimeMajorVersion = 1
curryRuntimeMinorVersion = 24

--- The version of the package `base` whose interface this library has.
baseVersion :: String
baseVersion = "3.4.0"

--- Empty, since the system is one file and has no folder of its own.
installDir :: String
installDir = ""
