module Data.Global where

data GlobalT _ = GlobalT String

prim_globalT :: String -> a -> GlobalT a
prim_globalT external

prim_readGlobalT :: GlobalT a -> IO a
prim_readGlobalT external

prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_writeGlobalT external
