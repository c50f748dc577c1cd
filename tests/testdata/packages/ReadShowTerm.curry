module ReadShowTerm where

prim_showTerm, prim_showQTerm :: a -> String
prim_showTerm, prim_showQTerm external

prim_readsUnqualifiedTerm :: [String] -> String -> [(a, String)]
prim_readsUnqualifiedTerm external

prim_readsQTerm :: String -> [(a, String)]
prim_readsQTerm external
