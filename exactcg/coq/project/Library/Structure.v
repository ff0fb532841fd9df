(* A commutative group of orthogonal matrices is a faithful action of one of the listed products.

   matrix_group == the list of matrices, as a finite group of MathComp *)
From ExactCG Require Import Statement Prelude.
From mathcomp Require Import fingroup gproduct cyclic abelian.
From ExactCG Require Import Action Product Shapes.

Section Abstract.
Local Open Scope group_scope.
Variable gT : finGroupType.
Hypothesis commutes : forall a b : gT, commute a b.

Lemma product_embeds (bs : seq gT) (H : {group gT}) (ms := [seq #[b] | b <- bs]) :
    \big[dprod/1]_(b <- bs) <[b]> = H ->
  exists f : product ms -> gT,
    [/\ forall g h, f (g + h)%R = f g * f h, forall g, f g \in H, forall g, f g = 1 -> g = 0%R & order ms = #|H|].
Proof.
rewrite {}/ms; elim: bs H => [|b bs IH] H; rewrite ?big_nil ?big_cons => defH.
  by exists (fun=> 1); split=> [g h|g|g _|]; rewrite ?mulg1 ?group1 -?defH ?cards1 //; apply: ord1.
have [[_ K _ defK] _ _ _] := dprodP defH; rewrite defK in defH; have [_ mulH _ meet] := dprodP defH.
have [f [fD fK f_faithful orderK]] := IH K defK; have modulusE := prednK (fingroup.order_gt0 b).
exists (fun g : product (#[b] :: _) => b ^+ g.1 * f g.2); split=> [g h|g|[i g] /= /eqP|].
- rewrite /= fD [X in _ %% X]modulusE expg_mod_order expgD -!mulgA; congr (_ * _).
  by rewrite !mulgA (commutes (f g.2)).
- by rewrite -mulH mem_mulg ?mem_cycle.
- rewrite -eq_invg_mul => /eqP inverse.
  have /set1P f1 : f g \in [1 gT] by rewrite -meet inE fK -inverse groupV mem_cycle.
  rewrite (f_faithful g f1); congr (_, _); apply/val_inj/eqP; move/eqP: inverse.
  by rewrite f1 eq_invg1 -order_dvdn /dvdn -[X in _ %% X]modulusE modn_small.
by rewrite /= modulusE orderK -(dprod_card defH).
Qed.

Lemma abstract_structure : exists2 ms, ms \in shapes #|gT| &
  order ms = #|gT| /\
  exists2 f : product ms -> gT, forall g h, f (g + h)%R = f g * f h & forall g, f g = 1 -> g = 0%R.
Proof.
have /abelian_structure[bs] : abelian [set: gT] by apply/centsP => a _ b _.
rewrite -(perm_big _ (permEl (perm_rev bs))) => /product_embeds[f [fD _ f_faithful]].
rewrite cardsT => <- orders; exists [seq #[b] | b <- rev bs]; last by split=> //; exists f.
apply: shapes_complete; rewrite map_rev orders; first by rewrite all_rev; apply: abelian_type_gt1.
by rewrite rev_sorted; apply: abelian_type_dvdn_sorted.
Qed.

End Abstract.

Section Matrices.
Local Open Scope ring_scope.
Variables (n : nat) (G : seq 'M[R]_n) (first : seq_sub G).
Hypothesis G_group : commutative_group G.
Implicit Types A B : seq_sub G.

Let orthogonal A : val A *m (val A)^T = 1%:M.
Proof. by case: G_group => _ -> //; apply: valP. Qed.

Let closed A B : val A *m val B \in G.
Proof. by case: G_group => _ _ -> //; apply: valP. Qed.

Let times A B : seq_sub G := SeqSub (closed A B).

Let cancelled A (X : 'M_n) : (val A)^T *m (val A *m X) = X.
Proof. by rewrite mulmxA (mulmx1C (orthogonal A)) mul1mx. Qed.

(* Multiplication by A is injective on a finite set, so it can be undone there. *)
Let quotient A B : (val A)^T *m val B \in G.
Proof.
have times_inj : injective (times A).
  by move=> X Y /(congr1 (fun Z => (val A)^T *m val Z)) /=; rewrite !cancelled => /val_inj.
by rewrite -(f_invF times_inj B) /= cancelled; apply: valP.
Qed.

Let identity : 1%:M \in G.
Proof. by rewrite -(mulmx1C (orthogonal first)). Qed.

Let one : seq_sub G := SeqSub identity.
Let inverse A : seq_sub G := SeqSub (quotient A one).

Let timesA : associative times.
Proof. by move=> A B C; apply: val_inj; rewrite /= mulmxA. Qed.

Let times1 : left_id one times.
Proof. by move=> A; apply: val_inj; rewrite /= mul1mx. Qed.

Let timesV : left_inverse one inverse times.
Proof. by move=> A; apply: val_inj; rewrite /= mulmx1 (mulmx1C (orthogonal A)). Qed.

Definition matrix_group : finGroupType :=
  @FinGroup.Pack (BaseFinGroupType (seq_sub G) (FinGroup.Mixin timesA times1 timesV)) timesV.

Theorem matrix_structure : exists2 ms, ms \in shapes (size G) &
  order ms = size G /\
  exists rho : product ms -> 'M[R]_n, [/\ action rho, forall g, rho g \in G & forall g, rho g = 1%:M -> g = 0].
Proof.
have [G_uniq _ _ commutes] := G_group; rewrite -(card_seq_sub G_uniq).
have [|ms listed [ordered [f fD f_faithful]]] := @abstract_structure matrix_group.
  by move=> A B; apply/val_inj/commutes; apply: valP.
exists ms => //; split=> //; exists (fun g => ssval (f g)); split=> [|g|g is_one].
- by split=> [g h|g]; rewrite ?fD ?orthogonal.
- exact: ssvalP.
exact/f_faithful/val_inj.
Qed.

End Matrices.
