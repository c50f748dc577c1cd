module System.IOExts where

import System.IO

prim_execCmd :: String -> IO (Handle, Handle, Handle)
prim_execCmd external

prim_evalCmd :: String -> [String] -> String -> IO (Int, String, String)
prim_evalCmd external

prim_connectToCmd :: String -> IO Handle
prim_connectToCmd external
