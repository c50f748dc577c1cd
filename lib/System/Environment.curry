--- The program's arguments, and what surrounds its process.
module System.Environment
  ( getArgs, getProgName, getEnv, setEnv, unsetEnv, getHostname, isPosix, isWindows
  ) where

--- The arguments, without the program's name.
getArgs :: IO [String]
getArgs external

getProgName :: IO String
getProgName external

--- The value of an environment variable; `""` if it is not set.
getEnv :: String -> IO String
getEnv name = prim_getEnviron $## name

setEnv :: String -> String -> IO ()
setEnv name value = (prim_setEnviron $## name) $## value

unsetEnv :: String -> IO ()
unsetEnv name = prim_unsetEnviron $## name

getHostname :: IO String
getHostname external

isPosix :: Bool
isPosix = not isWindows

isWindows :: Bool
isWindows external

prim_getEnviron :: String -> IO String
prim_getEnviron external

prim_setEnviron :: String -> String -> IO ()
prim_setEnviron external

prim_unsetEnviron :: String -> IO ()
prim_unsetEnviron external
