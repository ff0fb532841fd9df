(* The abelian groups of order M, each by its invariant factors.

   shapes M == the lists of numbers above 1 with product M in which each divides the next *)
From ExactCG Require Import Prelude Product.

Fixpoint chains (fuel earlier rest : nat) : seq (seq nat) :=
  if rest == 1 then [:: [::]] else
  if fuel is fuel'.+1 then
    [seq m :: ms | m <- [seq m <- divisors rest | (1 < m) && (earlier %| m)], ms <- chains fuel' m (rest %/ m)]
  else [::].

Definition shapes M := chains M 1 M.

Lemma chains_complete fuel earlier ms :
  order ms <= fuel -> all (leq 2) ms -> path dvdn earlier ms -> ms \in chains fuel earlier (order ms).
Proof.
elim: fuel earlier ms => [|fuel IH] earlier ms; first by rewrite leqNgt order_gt0.
case: ms => [|m ms] //= + /andP[m_gt1 all_gt1] /andP[divides chain].
have := order_gt0 ms; rewrite (ltn_predK m_gt1) => order_pos enough; rewrite ifN; last by nia.
apply/allpairsPdep; exists m, ms; split=> //.
  by rewrite mem_filter m_gt1 divides -dvdn_divisors ?dvdn_mulr //; nia.
by rewrite mulKn 1?ltnW //; apply: IH => //; nia.
Qed.

Theorem shapes_complete ms : all (leq 2) ms -> sorted dvdn ms -> ms \in shapes (order ms).
Proof. by move=> gt1 chain; apply: chains_complete => //; case: ms chain {gt1} => //= m ms ->; rewrite dvd1n. Qed.
