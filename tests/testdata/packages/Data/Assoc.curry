module Data.Assoc where

prim_setAssoc :: String -> String -> IO ()
prim_setAssoc external

prim_getAssoc :: String -> IO (Maybe String)
prim_getAssoc external
